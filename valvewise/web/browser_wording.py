"""Messages that name an option or a command, as they are put to somebody who has a page instead."""

from valvewise.domain.messages import Locale, msg

WORDINGS = {
    msg('"{text}" does not say gauge or absolute. Write barg or bara (psig, psia), or set pressure_basis.'):
        msg('"{text}" does not say gauge or absolute. Write barg or bara (psig, psia), or say which unmarked pressures are.'),
    msg('The file holds no service. "valvewise example" shows how to write one.'):
        msg("The file holds no service. The blank list shows how to write one."),
    msg('No tag was found. Add a column "tag", or name the one that holds it with --map "Heading=tag".'):
        msg('No tag was found. Add a column "tag", or choose the one that holds it.'),
    msg('"{text}" contradicts "{other}" at {place}. Correct one, or leave a column out with --map "Heading=ignore".'):
        msg('"{text}" contradicts "{other}" at {place}. Correct one, or leave a column out.'),
    msg('"{text}" may be {whole} or {decimal}, and the file does not settle which. '
        "Write one of those, or give --decimal point or --decimal comma."):
        msg('"{text}" may be {whole} or {decimal}, and the file does not settle which. Choose the decimal mark.'),
    msg('--map names "{field}", which is not a field. Try: {fields}.'): msg('"{field}" is not a field. Try: {fields}.'),
    msg("--map names headings that the file does not have: {headings}."):
        msg("The file does not have these headings: {headings}."),
    msg('No table was found. It needs a row of headings with {essential} among them; "valvewise example" has templates.'):
        msg("No table was found. It needs a row of headings with {essential} among them, as in the blank forms."),
    msg('Lines not understood, and kept as notes: {rows}. Name one with --map "Heading=field".'):
        msg("Lines not understood, and kept as notes: {rows}."),
    msg('Columns not understood, and kept as notes: {columns}. Name one with --map "Heading=field".'):
        msg("Columns not understood, and kept as notes: {columns}."),
    msg('Columns not understood, and left out: {columns}. Name one with --map "Heading=field".'):
        msg("Columns not understood, and left out: {columns}."),
    msg("This table has no column for {essential}, and was left out. Headings not understood: {headings}. "
        'Name one with --map "Heading=field".'):
        msg("This table has no column for {essential}, and was left out. Headings not understood: {headings}."),
    msg("This file goes with --catalog."): msg("This file can be imported on the page of catalogs."),
    msg("This file goes with --policy."): msg("This file only holds criteria."),
    msg("The style is missing. Add a column for it, or give --set style=globe (or ball, and so on)."):
        msg("The style is missing. Add a column for it, or choose one for the whole file."),
    msg("The table does not say Cv or Kv, and was read as Cv. For Kv, give --set coefficient=Kv."):
        msg("The table does not say Cv or Kv, and was read as Cv. If it is Kv, choose that and import it again."),
    msg('"{name}" is already installed. Add --replace, or choose another name.'):
        msg('"{name}" is already installed. Tick the box to replace it, or choose another name.'),
    msg('No catalog in use has "{id}". See valvewise catalog show NAME.'):
        msg('No catalog in use has "{id}". Look for it on the page of catalogs.'),
    msg('No project is called "{name}". See valvewise project list.'):
        msg('No project is called "{name}". Look for it on the page of projects.'),
    msg("A report on more than {most} services may exhaust the memory. Pick services with --tag, write .xlsx, or insist with --detail brief."):
        msg("A report on more than {most} services may exhaust the memory. Download the workbook instead."),
}  # fmt: skip
_TEMPLATES = {usual.template: own.template for usual, own in WORDINGS.items()}


class BrowserLocale(Locale):
    __slots__ = ()

    def gettext(self, template: str) -> str:
        return super().gettext(_TEMPLATES.get(template, template))
