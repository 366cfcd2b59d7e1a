"""Users' files, as people really save them, to domain models; and the blank files that they fill in."""
