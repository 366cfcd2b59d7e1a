"""Materials of the body, the trim and the soft parts, and the special requirements that a fluid brings."""
