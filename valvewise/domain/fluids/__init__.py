"""Fluids: their names, hazards and properties."""
