"""The files that people fill in: examples, templates and the return sheet."""
