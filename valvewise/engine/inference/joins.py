"""A rule's patterns as one Python function of nested loops, which finds every way in which the rule is satisfied.

For `Rule(Case(p1=MATCH.p), NOT(Flashing()))` it is, in short:

    for case in of_kind[Case]:
        if "p1" in case:
            for _ in of_kind[Flashing]:
                break
            else:
                found[ids] = (case,), {"p": case["p1"]}

Keys, values and tests reach it as constants, so no text of a rule ever becomes code.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from valvewise.kb.language.pyknow import ANDFC, NOT, NOTFC, ORFC, TEST, Fact, FieldConstraint, L, P, W

Bindings = dict[str, Any]
# By the ids of the facts that satisfy the rule: those facts, and the arguments for its method.
Matches = dict[tuple[int, ...], tuple[tuple[Any, ...], Bindings]]
_MOST_LOOPS = 20  # that Python nests


class UnsupportedRuleError(Exception):
    """The rule needs the Rete network."""


class Join:
    """`needed` are the kinds of fact without which the rule cannot fire; `read` adds those under NOT."""

    def __init__(self, rule: Any) -> None:
        self.needed: list[type] = []
        self.read: list[type] = []
        self._constants: dict[str, Any] = {}
        self._lines, self._depth = ["def matches(of_kind):", " found = {}"], 1
        self._values: dict[str, str] = {}  # the expression for each variable
        self._facts: list[str] = []
        for element in rule:
            if isinstance(element, TEST):
                arguments = (self._values.get(name, "None") for name in inspect.signature(element[0]).parameters)
                self._open(f"if {self._constant(element[0])}({', '.join(arguments)}):")
            elif isinstance(element, NOT) and len(element) == 1:
                self._absent(element[0])
            else:
                self._present(element)
        if not self.needed or len(self.read) > _MOST_LOOPS:
            raise UnsupportedRuleError
        ids, facts = ("".join(f"{fact}{end}, " for fact in self._facts) for end in ("['__factid__']", ""))
        given = (f"{self._constant(name)}: {value}" for name, value in arguments_of(rule, self._values).items())
        self._lines += [" " * self._depth + f"found[{ids}] = ({facts}), {{{', '.join(given)}}}", " return found"]

    @cached_property
    def matches(self) -> Callable[[Mapping[type, Sequence[Any]]], Matches]:
        """Compiled when first needed: most rules never are, in a short run."""
        exec("\n".join(self._lines), self._constants)
        return self._constants["matches"]  # type: ignore[no-any-return]

    def _constant(self, value: object) -> str:
        name = f"c{len(self._constants)}"
        self._constants[name] = value
        return name

    def _open(self, line: str) -> None:
        self._lines.append(" " * self._depth + line)
        self._depth += 1

    def _present(self, pattern: Any) -> None:
        fact, binds = self._loop(pattern)
        if pattern.__bind__ in self._values:
            raise UnsupportedRuleError
        self.needed.append(type(pattern))
        self._facts.append(fact)
        self._values |= binds | ({pattern.__bind__: fact} if pattern.__bind__ else {})

    def _absent(self, pattern: Any) -> None:
        depth = self._depth
        self._loop(pattern)
        self._open("break")
        self._depth = depth
        self._open("else:")

    def _loop(self, pattern: Any) -> tuple[str, dict[str, str]]:
        """Open a block for each fact that fits. Returns that fact's name, and the variables that it binds."""
        if not isinstance(pattern, Fact) or pattern.__fields__ or pattern.has_nested_accessor():
            raise UnsupportedRuleError
        fact, tests, binds = f"f{len(self.read)}", [], dict[str, str]()
        self.read.append(type(pattern))
        fields = {self._constant(key): constraint for key, constraint in pattern.items() if key != "__bind__"}
        for key, constraint in fields.items():
            value = f"{fact}[{key}]"
            test, names = self._test(constraint, value)
            if binds.keys() & names or len(set(names)) < len(names):
                raise UnsupportedRuleError
            binds |= dict.fromkeys(names, value)
            tests += [*filter(None, [test]), *(f"{self._values[n]} == {value}" for n in names if n in self._values)]
        self._open(f"for {fact} in of_kind[{self._constant(type(pattern))}]:")
        if fields:
            self._open(f"if {' and '.join([*(f'{key} in {fact}' for key in fields), *tests])}:")
        return fact, binds

    def _test(self, constraint: Any, value: str) -> tuple[str | None, list[str]]:
        """A field's test, and the variables that its value binds."""
        if not isinstance(constraint, FieldConstraint):
            constraint = L(constraint)
        if isinstance(constraint, L | P | W):
            names = [constraint.__bind__] if constraint.__bind__ else []
            if isinstance(constraint, L):
                return f"{self._constant(constraint.value)} == {value}", names
            return (f"{self._constant(constraint.match)}({value})" if isinstance(constraint, P) else None), names
        parts = [self._test(part, value) for part in constraint]
        tests, names = [test for test, _ in parts if test], [name for _, bound in parts for name in bound]
        if isinstance(constraint, ANDFC):
            return (f"({' and '.join(tests)})" if tests else None), names
        if names or len(tests) < len(parts) or not isinstance(constraint, ORFC | NOTFC):
            raise UnsupportedRuleError
        return f"({'not ' * isinstance(constraint, NOTFC)}({' or '.join(tests)}))", []


def arguments_of(rule: Any, bound: Bindings) -> Bindings:
    """The variables that a rule's method takes."""
    wanted = rule._wrapped_args
    return {name: value for name, value in bound.items() if (name in wanted if wanted else not name.startswith("__"))}
