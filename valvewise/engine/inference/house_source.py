"""What only the text of a file of house rules can tell: its lines, its repeated names and its questions."""

import ast
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any


class HouseSource:
    def __init__(self, path: str, names: Mapping[str, Any]) -> None:
        """`names` is what running the file has defined."""
        content = Path(path).read_bytes()
        self.path, self._names, self._tree = path, names, ast.parse(content)
        self._lines = content.decode(errors="replace").split("\n")

    def line_of(self, function: Any, word: str = "") -> int:
        """The line of a rule on which a word stands, from its pattern on."""
        first = int(function.__code__.co_firstlineno)
        whole = re.compile(rf"(?<![\w.]){re.escape(word)}(?!\w)")
        for node, pattern in _rules_in(self._tree):
            if node.decorator_list[0].lineno <= first <= node.lineno:
                lines = range(pattern.lineno, node.lineno + 1)
                return next((line for line in lines if whole.search(self._lines[line - 1])), pattern.lineno)
        return first

    def lost_rules(self) -> Iterator[ast.FunctionDef | ast.ClassDef]:
        """Each definition that takes the name of an earlier one with a rule, which Python then forgets."""
        for body in (self._tree.body, *(node.body for node in self._tree.body if isinstance(node, ast.ClassDef))):
            with_rules: set[str] = set()
            for node in body:
                if isinstance(node, ast.FunctionDef | ast.ClassDef):
                    if node.name in with_rules:
                        yield node
                    if any(_rules_in(node)):
                        with_rules.add(node.name)

    def bare_decorators(self) -> Iterator[int]:
        """The lines of `@Rule` with no brackets, and of rules outside any class."""
        for node, pattern in _rules_in(self._tree):
            if not isinstance(pattern, ast.Call) or node in self._tree.body:
                yield pattern.lineno

    def questions(self) -> Iterator[tuple[str, tuple[str, ...]]]:
        """The name and the choices of each `self.ask`, where they are written out or are constants."""
        for top in self._tree.body:
            owner = self._names.get(top.name) if isinstance(top, ast.ClassDef) else None
            for call in ast.walk(top):
                if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.func.attr == "ask":
                    given = dict(zip(("name", "question", "choices"), call.args, strict=False))
                    given |= {each.arg or "": each.value for each in call.keywords}
                    name, choices = (self._value(given.get(key), owner) for key in ("name", "choices"))
                    if isinstance(name, str):
                        yield name, tuple(map(str, choices)) if isinstance(choices, list | tuple | dict) else ()

    def _value(self, node: ast.expr | None, owner: type | None) -> object:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return self._names.get(name)
            case ast.Attribute(ast.Name("self"), name):
                return getattr(owner, name, None)
            case ast.List(items) | ast.Tuple(items):
                values = [self._value(item, owner) for item in items]
                return None if None in values else values
        return None


def _rules_in(tree: ast.AST) -> Iterator[tuple[ast.FunctionDef, ast.expr]]:
    """Each rule, with its `@Rule`."""
    for node in (each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef)):
        for decorator in node.decorator_list:
            called = decorator.func if isinstance(decorator, ast.Call) else decorator
            if getattr(called, "id", getattr(called, "attr", None)) == "Rule":
                yield node, decorator
