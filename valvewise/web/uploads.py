"""A page's form with files, and what its user says about how to read them."""

from typing import Any, TypeVar

from fastapi import Request
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from starlette.datastructures import FormData, UploadFile

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.domain.model import problems_of
from valvewise.domain.quantities import read_text
from valvewise.intake.files.sources import ReadOptions, Upload
from valvewise.jobs.previews import Role
from valvewise.web.settings import MAX_FILES

_ROLES: tuple[Role, ...] = ("services", "proposals", "catalog")


class Uploads(BaseModel):
    """`columns` has a line `heading = field` or `field: text = word` for each choice."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    services: list[Upload] = Field(default_factory=list)
    proposals: list[Upload] = Field(default_factory=list)
    catalog: list[Upload] = Field(default_factory=list)
    form: list[Upload] = Field(default_factory=list)  # a company's blank data sheet
    pressure_basis: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    columns: str = ""

    @property
    def by_role(self) -> dict[Role, list[Upload]]:
        return {role: getattr(self, role) for role in _ROLES}

    @property
    def size(self) -> int:
        """A small PDF takes as long to read as a large workbook."""
        uploads = [upload.content for own in self.by_role.values() for upload in own]
        return sum(len(content) * (100 if b"%PDF-" in content[:64] else 1) for content in uploads)

    @property
    def options(self) -> ReadOptions:
        pairs = [line.rpartition("=") for line in self.columns.splitlines() if line.strip()]
        if any(not (header.strip() and field.strip()) for header, _, field in pairs):
            raise InputError.of(msg("Write one column on each line, such as: Q max = flow max [m3/h]"), field="columns")
        columns = {header.strip(): field.strip() for header, _, field in pairs}
        return ReadOptions(self.pressure_basis, columns, self.decimal, self.sheet)


_U = TypeVar("_U", bound=Uploads)


async def files_in(form: FormData) -> list[tuple[str, Upload]]:
    """Each with the name of its box. A box that was left empty sends a file without a name."""
    return [
        (name, Upload(read_text(file.filename)[:200], await file.read()))
        for name, file in form.multi_items()
        if isinstance(file, UploadFile) and file.filename
    ]


async def uploaded(request: Request, kind: type[_U]) -> _U:
    async with request.form(max_files=MAX_FILES) as form:
        given: dict[str, Any] = {name: value for name, value in form.items() if isinstance(value, str) and value}
        files = await files_in(form)
    for name in (*_ROLES, "form"):
        given[name] = [upload for key, upload in files if key == name]
    try:
        return kind.model_validate(given)
    except ValidationError as error:
        raise InputError(problems_of(kind, error)) from None
