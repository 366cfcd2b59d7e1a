"""`select` and `size`."""

from valvewise.cli import options as o
from valvewise.cli.job_options import JobOptions, Paperwork, WhichDocument, with_job_options


@with_job_options
def select(
    files: o.Files, given: JobOptions, document: WhichDocument = Paperwork.JUSTIFICATION, form: o.FormFile = None
) -> int:
    """Choose and rank valves for every service in the files."""
    from valvewise.cli.list_run import run_list

    return run_list(files, given, "select", document, form)


@with_job_options
def size(
    files: o.Files, given: JobOptions, document: WhichDocument = Paperwork.JUSTIFICATION, form: o.FormFile = None
) -> int:
    """Calculate and check the valve in each service's valve block."""
    from valvewise.cli.list_run import run_list

    return run_list(files, given, "size", document, form)
