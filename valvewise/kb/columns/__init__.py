"""The figures that rules may name, for many valves and cases at once."""
