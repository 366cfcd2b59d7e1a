"""One run of the rules: select, size, review and explain. `advisor.Advisor` is the way in."""
