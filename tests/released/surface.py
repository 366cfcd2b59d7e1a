"""Everything that a user's program or file may name, as lines of text. Run this module to record a release's."""

import inspect
import json
import re
from pathlib import Path

import typer.main
from pydantic import BaseModel

import valvewise
import valvewise.rules
from tests.support.interviews import printed
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.cli.app import app
from valvewise.domain import materials, vocabulary
from valvewise.domain.explanations import Explanations
from valvewise.domain.results import Selections
from valvewise.domain.reviews import PackageReview
from valvewise.engine.rule_list import RuleList
from valvewise.kb.columns.grid import COLUMNS
from valvewise.kb.language.facts import Known
from valvewise.web import api, pages
from valvewise.web.refusals import Errors

PACKAGE = Path(valvewise.__file__).parent


def _commands(command, path="valvewise"):
    yield f"command {path}"
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for place, each in enumerate(arguments):
        yield f"argument {path} {place}{' many' if each.nargs == -1 else ''}"
    for each in command.params:
        for flag in (*each.opts, *each.secondary_opts) if each not in arguments else ():
            yield f"option {path} {flag}{'' if each.is_flag else ' VALUE'}{' many' if each.multiple else ''}"
            usage, _ = each.get_help_record(typer.Context(command))
            for choices in re.findall(r"[<\[](\w+(?:\|\w+)+)[>\]]", usage):
                yield from (f"option {path} {flag} {choice}" for choice in choices.split("|"))
            if each.envvar:
                yield f"option {path} {flag} ${each.envvar}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{path} {name}")


def _routes():
    for route in (*api.router.routes, *pages.router.routes):
        yield from (f"route {method} {route.path}" for method in route.methods)


def _keys(model, mode, kind):
    """Each key by its path from the root, with the JSON types that it can take."""
    schema = model.model_json_schema(mode=mode)

    def walk(node, path, seen):
        if reference := node.get("$ref"):
            if reference not in seen:
                yield from walk(schema["$defs"][reference.rpartition("/")[2]], path, {*seen, reference})
            return
        for name, inner in node.get("properties", {}).items():
            yield f"{kind} {model.__name__}{path}.{name}"
            yield from walk(inner, f"{path}.{name}", seen)
        for inner in (*node.get("anyOf", ()), node.get("items"), node.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from walk(inner, path, seen)

    yield from walk(schema, "", set())


def _keys_in(data, path):
    for key, value in data.items() if isinstance(data, dict) else ():
        yield f"{path}.{key}"
        yield from _keys_in(value, f"{path}.{key}")
    for item in data if isinstance(data, list) else ():
        yield from _keys_in(item, path)


def _printed():
    """What the commands without a result model print."""
    for arguments in (
        ("catalog", "list"),
        ("catalog", "show", "spirax-m45", "--id", "m45-dn25"),
        ("catalog", "show", "generic", "--all"),
        ("example",),
        ("convert", "--bore", "52.5mm", "--le-d", "340"),
        ("fit", PACKAGE / "examples" / "bench-tests.csv", "--bore", "12.7mm"),
    ):
        command = " ".join(str(word) for word in arguments[: 1 + (arguments[0] == "catalog")])
        yield from _keys_in(json.loads(printed(*arguments)), f"json {command} ")


def _python():
    for module in (valvewise, valvewise.sizing, valvewise.rules):
        for name in module.__all__:
            item, path = getattr(module, name), f"python {module.__name__}.{name}"
            yield path
            if not getattr(item, "__module__", "").startswith("valvewise"):
                continue
            if inspect.isfunction(item) or hasattr(item, "_fields"):
                yield from _parameters(path, item)
            elif inspect.isclass(item) and issubclass(item, BaseModel | valvewise.rules.RuleSet):
                own = (each for each in item.__mro__ if each.__module__.startswith("valvewise"))
                for member in {key for each in own for key in vars(each) if not key.startswith(("_", "model_"))}:
                    yield f"{path}.{member}"
                    if inspect.isfunction(method := getattr(item, member, None)):
                        yield from _parameters(f"{path}.{member}", method)


def _parameters(path, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        yield f"{path}({'*' if each.kind is each.KEYWORD_ONLY else place}: {each.name})"
        if each.default is not each.empty:
            yield f"{path}({each.name} optional)"


def _house_rules():
    yield from (f"column {name}" for name, column in COLUMNS.items() if column.meaning)
    yield from (f"fact {name}" for name in valvewise.rules.__all__ if _is_fact(getattr(valvewise.rules, name)))


def _is_fact(item):
    return inspect.isclass(item) and issubclass(item, Known)


def _words():
    for name, kind in (vars(vocabulary) | vars(materials)).items():
        if inspect.isclass(kind) and issubclass(kind, vocabulary.Term):
            yield from (f"word {name} {term.value}" for term in kind)


def _templates():
    for file in PACKAGE.glob("reports/**/templates/*"):
        yield f"template {file.name}"
        yield from (f"template {file.name} {name}" for name in re.findall(r"{% block (\w+)", file.read_text("utf-8")))


def surface():
    results, inputs = (Selections, PackageReview, Explanations, RuleList, Errors), ("Service", "Proposal", "Policy")
    return {
        *_commands(typer.main.get_command(app)),
        *_routes(),
        *(key for model in results for key in _keys(model, "serialization", "json")),
        *(key for name in inputs for key in _keys(getattr(valvewise, name), "validation", "key")),
        *_printed(),
        *_python(),
        *_house_rules(),
        *_words(),
        *_templates(),
        *(f"catalog {catalog.name}" for catalog in builtin_catalogs()),
    }


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
