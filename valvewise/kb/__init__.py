"""The knowledge base: facts, rules, the default policy and the engineering tables."""
