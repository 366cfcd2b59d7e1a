"""Read, work and write a list or a review: once, for the command line, the server and the Python API."""
