"""What a user states and what a run returns: frozen models, units, fluid properties, messages and errors."""
