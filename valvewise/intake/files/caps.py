"""Caps on input, far above real use. Past one, a file is refused before it can exhaust time or memory."""

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 50 * MEGABYTE
MAX_YAML_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE  # of a workbook
MAX_ROWS = 200_000
MAX_COLUMNS = 1000
MAX_CELLS = 10_000_000  # rows times columns, over all sheets
MAX_LIST_CELLS = 2_000_000  # filled cells of the lists or the bids in a file
MAX_ONE_FORM = 50_000  # filled cells of a sheet that is read by its labels
MAX_FORM_CELLS = 400_000  # of all such sheets
MAX_NESTING = 20
MAX_VALUES = 2_000_000  # of a YAML or JSON file, with its aliases expanded
MAX_TEXT = 10_000  # characters in one cell or value
MAX_PDF_PAGES = 200
MAX_PDF_RUNS = 3000  # pieces of text on a page
MAX_PDF_SECONDS = 90
MAX_PDF_MEMORY = 1000 * MEGABYTE
