"""The records in a CSV file, a workbook or a PDF, whichever way its sheets are laid out."""

from bisect import bisect
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import squeezed
from valvewise.intake.files.caps import MAX_FORM_CELLS, MAX_LIST_CELLS, MAX_ONE_FORM
from valvewise.intake.files.numbers import Numbers
from valvewise.intake.files.sheets import Sheet, read_delimited
from valvewise.intake.files.sources import File, Kind, ReadOptions
from valvewise.intake.layout.cells import Record, Values, note_headings
from valvewise.intake.layout.form_records import FormRecords
from valvewise.intake.layout.forms import Form
from valvewise.intake.layout.header_rows import over_their_values
from valvewise.intake.layout.headings import Heading, Vocabulary
from valvewise.intake.layout.lists import Lists, lend
from valvewise.intake.layout.notices import Notices

_SAMPLE_CELLS = 3000

KnownLayout = Callable[[Sheet], list[Record] | None]


class NoTableError(InputError):
    """The file can be read, but has no table of the kind that was looked for."""


class Tables:
    """Reads on creation. What is not understood goes to the file's warnings; a file with no table raises NoTableError.

    `known_layout` may read a sheet itself.
    """

    def __init__(
        self,
        file: File,
        options: ReadOptions,
        vocabulary: Vocabulary,
        known_layout: KnownLayout = lambda _: None,
    ) -> None:
        self.file, self._vocabulary = file, vocabulary
        self._map: dict[str, tuple[str, str]] = {}
        meant = {}
        for text, target in options.column_map.items():
            name, colon, value = text.partition(":")
            if colon and name in vocabulary.columns and value.strip():
                meant[name, value.strip()[:60].strip().casefold()] = target
            else:
                self._map[_spelling(text)] = text, target
        self._unused = dict(self._map)
        self._match = lru_cache(maxsize=4096)(self._heading)
        self._notices = Notices(file, vocabulary, self._match, options.seen)
        self.warn, self._lists = self._notices.warn, Lists(vocabulary, self._match, self._notices)
        self._form_cells = 0
        self.sheets = self._sheets(options)
        rows = (row for sheet in self.sheets for row in sheet.rows) if vocabulary.has_forms else ()
        if sum(len(row) - row.count("") for row in rows) > MAX_LIST_CELLS:
            raise file.error(msg("The file has more than {limit} filled cells. Split it.", limit=MAX_LIST_CELLS))
        self._has_table = False
        self.records: list[Record] = []
        for sheet in self.sheets:
            if (records := known_layout(sheet)) is None:
                self._read(sheet)
            elif records:
                self._has_table = True
                self.records += records
        for record in self.records if self._lists.for_all else ():
            lend(self._lists.for_all, record)
        if options.seen is not None:
            note_headings(
                options.seen, self.records, [text for key, (text, _) in self._map.items() if key not in self._unused]
            )
        if self._unused and (file.warnings or not self._has_table):
            unused = tuple(text for text, _ in self._unused.values())
            self.warn(msg("--map names headings that the file does not have: {headings}.", headings=unused))
        if not self._has_table:
            raise NoTableError([*file.warnings, self._no_table()])
        self._notices.hidden(self.sheets, self.records)
        self.values = Values(self.records, Numbers(options.decimal), meant)

    def _sheets(self, options: ReadOptions) -> list[Sheet]:
        file = self.file
        if file.kind is Kind.WORKBOOK:
            from valvewise.intake.files.workbooks import read_workbook

            return read_workbook(file, options.sheet)
        if file.kind is Kind.PDF:
            from valvewise.intake.files.pdfs import read_pdf

            return read_pdf(file)
        if file.kind is Kind.DELIMITED:
            return [read_delimited(file, self._match)]
        from valvewise.intake.files.document_sheets import read_as_sheets

        return read_as_sheets(file, options)

    def _heading(self, text: str) -> Heading | None:
        if self._map and len(text) < 200:
            # With or without the unit that follows it.
            for key in (_spelling(text), _spelling(text.replace("[", "(").partition("(")[0])):
                if key in self._map:
                    self._unused.pop(key, None)
                    try:
                        return self._vocabulary.mapped(text, self._map[key][1])
                    except FieldError as error:
                        raise self.file.error(error.message) from None
        return self._vocabulary.match(text)

    def _no_table(self) -> Problem:
        message = msg(
            "No table was found. It needs a row of headings with {essential} among them; "
            '"valvewise example" has templates.',
            essential=self._vocabulary.essential_name,
        )
        return Problem("", message, self.file.name)

    def _read(self, sheet: Sheet) -> None:
        header = self._lists.first_header(sheet)
        header = over_their_values(sheet, header) if header and sheet.is_page else header
        is_list = header is not None and self._vocabulary.is_essential(header.names)
        last_sheet, last_header = self._lists.last_header or (None, None)
        if not is_list and last_header and sheet.follows is last_sheet and sheet.same_columns:
            header, is_list = last_header._replace(start=0, end=0), True
        elif self._vocabulary.has_forms and not (is_list and self._lists.heads_a_list(sheet, header)):
            form = self._form(sheet)
            if not (sheet.follows or self._lists.heads_a_list(sheet, header)):
                form.guess_the_flow()
            if self._take_form(form, or_list=is_list):
                return
            if not is_list:
                self._take_cover(form)
        if header and is_list:
            self._has_table = True
            self.records += self._lists.records(sheet, header)
        else:
            self._notices.skipped(sheet, header)

    def _form(self, sheet: Sheet) -> Form:
        """Of a large sheet, only the top is read unless that is a form."""
        counts = list(accumulate(len(sheet.own(row)) for row in range(len(sheet.rows))))
        top = bisect(counts, _SAMPLE_CELLS) or 1
        form = Form(sheet, self._match, self._vocabulary, range(min(top, len(counts))))
        is_whole = top < len(counts) and self._vocabulary.is_essential(form.names)
        self._form_cells += counts[-1] if is_whole else sum(counts[:top][-1:])
        if self._form_cells > MAX_FORM_CELLS or (is_whole and counts[-1] > MAX_ONE_FORM):
            message = msg(
                "Forms may have {each} filled cells on a sheet and {limit} in a file. Split the file, or make it a list."
            )
            raise self.file.error(message.filled(each=MAX_ONE_FORM, limit=MAX_FORM_CELLS))
        return Form(sheet, self._match, self._vocabulary) if is_whole else form

    def _take_form(self, form: Form, *, or_list: bool) -> bool:
        """Keep a form's records, if it has what one needs or is a further page of the last."""
        sheet, records = form.sheet, FormRecords(form, self._vocabulary).records()
        is_tagged = any(record.get("tag") for record in records)
        may_lack_a_tag = not or_list and not (self.records and sheet.follows)
        if len(records) == 1 and self.records and self._goes_on(self.records[-1], records[0]):
            last = self.records.pop()
            more = [cell for cell in records[0].cells if cell.name not in self._vocabulary.anchors]
            records = [last._replace(cells=last.cells + more, notes=[*last.notes, *records[0].notes])]
        elif not self._vocabulary.is_essential(form.names) or not (is_tagged or may_lack_a_tag):
            return False
        self._has_table, self._lists.last_header = True, None
        self.records += records
        self._notices.unknown_lines(records)
        return True

    def _goes_on(self, last: Record, record: Record) -> bool:
        """Whether a form is the last one's further page: it names no other valve, and repeats none of its figures."""
        keys = [(record.text(name), last.text(name)) for name in self._vocabulary.anchors if record.get(name)]
        is_same = all(own == other for own, other in keys) and bool(record.get("tag") or record.sheet.follows)
        repeated = {cell.name for cell in record.cells} & {cell.name for cell in last.cells}
        return last.is_form and is_same and not self._vocabulary.is_essential(repeated)

    def _take_cover(self, form: Form) -> None:
        """What a cover or a page of terms says for the whole file."""
        cells = [cell for cell in form.cells()[0] if cell.name in self._vocabulary.above and cell.name != "tag"]
        self._lists.for_all += cells if len({cell.name for cell in cells}) == len(cells) else []


def _spelling(text: str) -> str:
    return squeezed(text) if text.isascii() and squeezed(text) else "".join(text.casefold().split())
