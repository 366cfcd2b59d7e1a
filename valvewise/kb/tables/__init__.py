"""Ratings, materials, loads, costs, typical values and the policy. Their data files are in ../data."""
