"""Blocks to the terminal, HTML, PDF and workbooks. It knows nothing of valves."""
