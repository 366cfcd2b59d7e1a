"""Finding tables, forms, headings and numbers on a sheet. It knows nothing of valves."""
