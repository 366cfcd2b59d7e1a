"""`select` and `size`."""

from valvewise.cli import options as o
from valvewise.cli.job_options import JobOptions, Paperwork, WhichDocument


@o.gathering(JobOptions)
def select(
    files: o.Files, document: WhichDocument = Paperwork.JUSTIFICATION, form: o.FormFile = None, *, given: JobOptions
) -> int:
    """Choose and rank valves for every service in the files."""
    from valvewise.cli.list_run import run_list

    return run_list(files, given, "select", document, form)


@o.gathering(JobOptions)
def size(
    files: o.Files, document: WhichDocument = Paperwork.JUSTIFICATION, form: o.FormFile = None, *, given: JobOptions
) -> int:
    """Calculate and check the valve in each service's valve block."""
    from valvewise.cli.list_run import run_list

    return run_list(files, given, "size", document, form)
