"""Results as the terminal, HTML, PDF and spreadsheets show them. Reports calculate nothing."""
