"""PDFs made in memory."""

import json

import typst

from valvewise.intake.services import Upload


def pdf(source, name="sheet.pdf"):
    return Upload(name, typst.compile(source.encode()))


def table(text, columns, options=""):
    """A typst table from lines of cells between bars. `3>` starts a cell across 3 columns, and `3v` one down 3 rows."""
    cells = []
    for line in text.strip("\n").split("\n"):
        for cell in line.split("|"):
            span = {">": "colspan", "v": "rowspan"}.get(cell[1:2]) if cell[:1].isdigit() else None
            content = json.dumps(cell[2:] if span else cell, ensure_ascii=False)
            cells.append(f"table.cell({span}: {cell[0]}, {content})" if span else content)
    return f"#table(columns: {columns}, {options} {', '.join(cells)})\n"
