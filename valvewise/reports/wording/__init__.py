"""What all documents say alike: labels, lines of figures, the order of reasons, the closing chapter."""
