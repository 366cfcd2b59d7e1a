"""Policy files."""

import io
import os
from collections.abc import Mapping
from pathlib import Path

from ruamel.yaml import YAML

from valvewise.domain.errors import InputError
from valvewise.intake.fields.contents import Contents, refuse_other_than
from valvewise.intake.files.documents import read_document
from valvewise.kb.tables.policy import Policy, TrustedPolicy, default_policy, default_policy_text


def load_policy(path: str | os.PathLike[str]) -> Policy:
    """The defaults with a file's changes. Naming the file is what allows its house rules, which are code, to run."""
    document = read_document(path)
    refuse_other_than(Contents.POLICY, document)
    data = document.data or {}
    if isinstance(data, Mapping) and isinstance(data.get("rules"), str):
        data = {**data, "rules": [data["rules"]]}
    try:
        policy = TrustedPolicy.parse(data)
    except InputError as error:
        raise InputError(document.locate(error.problems)) from None
    folder = Path(path).absolute().parent
    return policy.model_copy(update={"rules": tuple(str(folder / name) for name in policy.rules)})


def policy_text(policy: Policy) -> str:
    """The default file, comments and all, with this policy's values."""
    usual = default_policy().as_data()
    changes = {key: value for key, value in policy.as_data().items() if value != usual[key]}
    if not changes:
        return default_policy_text()
    yaml, text = YAML(), io.StringIO()
    yaml.width = 200
    file = yaml.load(default_policy_text())
    for key, value in changes.items():
        if isinstance(value, Mapping):
            file[key].update(value)
        else:
            file[key] = value
    yaml.dump(file, text)
    return text.getvalue()
