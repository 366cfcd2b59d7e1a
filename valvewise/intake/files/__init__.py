"""Bytes to sheets or trees: encodings, workbooks, YAML, decimal marks, and the caps on size."""
