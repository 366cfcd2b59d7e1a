"""The database: reaching it, its tables and its migrations."""
