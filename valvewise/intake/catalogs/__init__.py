"""Catalog files, read and written."""
