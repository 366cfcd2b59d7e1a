"""Catalogs of valves and actuators: their records, the built-in ones, and the database that keeps them."""
