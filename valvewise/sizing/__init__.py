"""NumPy equations."""
