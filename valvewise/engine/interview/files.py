"""An interview on disk: its answers while it is unfinished, and then an ordinary service file."""

import io
import json
import re
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Locale, msg
from valvewise.domain.quantities import read_text
from valvewise.domain.service import Service
from valvewise.engine.interview.replies import MAX_ANSWER

# Saved answers go by the questions' keys. To rename a key or change an answer's form, raise this and convert on reading.
FORMAT_VERSION = 1
MAX_ANSWERS = 300
_MARK = re.compile(r"""(?m)^[ \t]*(?:\{[ \t]*)?["']?interview["']?\s*:""")
_LARGEST_FILE = 500_000
_THREE_DECIMALS = re.compile(r"(?<![\d.])[1-9]\d{0,2}\.\d{3}(?!\d)")


def unfinished_file(answers: Mapping[str, str], locale: Locale, *, as_json: bool = False) -> bytes:
    content = _written({"interview": FORMAT_VERSION, "answers": dict(answers)}, as_json)
    heading = locale.text(msg("An unfinished interview. Go on with: valvewise interview --resume FILE"))
    return content if as_json else f"# {heading}\n".encode() + content


def service_file(service: Service, *, as_json: bool = False) -> bytes:
    """It reads back as the same service: where 1.013 could be taken for thousands, it says which."""
    data = service.as_data()
    return _written({"decimal": "point", **data} if _THREE_DECIMALS.search(json.dumps(data)) else data, as_json)


def _written(data: dict[str, Any], as_json: bool) -> bytes:
    if as_json:
        return (json.dumps(data, indent=2, ensure_ascii=False) + "\n").encode()
    yaml, stream = YAML(typ="safe", pure=True), io.BytesIO()
    yaml.default_flow_style, yaml.width = False, 1000
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(data, stream)
    return stream.getvalue()


def read_unfinished(text: str, file: str) -> dict[str, str] | None:
    """The answers in an unfinished interview's text, or None if the text is something else."""
    if not _MARK.search(text):
        return None
    try:
        data = YAML(typ="base", pure=True).load(text) if len(text) <= _LARGEST_FILE else None
    except (YAMLError, RecursionError, ValueError, TypeError, OverflowError, AssertionError):
        data = None
    data = data if isinstance(data, dict) else {}
    version = data.get("interview")
    if isinstance(version, str) and re.fullmatch("[0-9]{1,9}", version) and int(version) > FORMAT_VERSION:
        message = msg("A later release of valvewise saved this interview. Upgrade to open it.")
        raise InputError.of(message, file=file, field="interview")
    return checked_answers((data.get("answers") or {}) if version == str(FORMAT_VERSION) else None, file)


def checked_answers(answers: object, file: str = "") -> dict[str, str]:
    if not (
        isinstance(answers, dict)
        and len(answers) <= MAX_ANSWERS
        and all(isinstance(text, str) and len(text) <= 2 * MAX_ANSWER for pair in answers.items() for text in pair)
    ):
        message = msg("These are not the answers of an interview. Use the file as it was saved, or start again.")
        raise InputError.of(message, file=file, field="answers")
    return {read_text(key): read_text(text) for key, text in answers.items()}
