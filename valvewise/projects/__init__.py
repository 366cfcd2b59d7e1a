"""Stored projects: a working copy, its issued revisions, decisions, bids and the history."""
