"""PDFs made in memory."""

import json
import zlib

import typst

from valvewise.intake.services import Upload


def pdf(source, name="sheet.pdf"):
    return Upload(name, typst.compile(source.encode()))


def raw_pdf(content, pages=1, repeats=1, more=""):
    """The bytes of a PDF whose pages draw `content`, so many times over. `more` goes into each page's dictionary."""
    packer = zlib.compressobj(1)
    packed = b"".join(packer.compress(content) for _ in range(repeats)) + packer.flush()
    font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    page = f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources{font}/Contents 3 0 R{more}>>".encode()
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {pages}/Kids[{' '.join(f'{4 + n} 0 R' for n in range(pages))}]>>".encode(),
        b"<</Filter/FlateDecode/Length %d>>stream\n%b\nendstream" % (len(packed), packed),
        *[page] * pages,
    ]
    body, table = b"%PDF-1.4\n", b""
    for number, each in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%b\nendobj\n" % (number, each)
    end = b"xref\n0 %d\n0000000000 65535 f \n%btrailer<</Root 1 0 R/Size %d>>\nstartxref\n%d\n%%%%EOF\n"
    return body + end % (len(objects) + 1, table, len(objects) + 1, len(body))


def table(text, columns, options=""):
    """A typst table from lines of cells between bars. `3>` starts a cell across 3 columns, and `3v` one down 3 rows."""
    cells = []
    for line in text.strip("\n").split("\n"):
        for cell in line.split("|"):
            span = {">": "colspan", "v": "rowspan"}.get(cell[1:2]) if cell[:1].isdigit() else None
            content = json.dumps(cell[2:] if span else cell, ensure_ascii=False)
            cells.append(f"table.cell({span}: {cell[0]}, {content})" if span else content)
    return f"#table(columns: {columns}, {options} {', '.join(cells)})\n"
