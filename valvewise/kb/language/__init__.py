"""What a rule is written with: facts, conditions, sources, and what it can do when it fires."""
