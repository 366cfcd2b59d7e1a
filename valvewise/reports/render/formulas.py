"""A formula is written once, as a Python expression, and set from that as plain text, HTML or typst."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import cache
from html import escape
from typing import NamedTuple

_GREEK = {"rho": "ρ", "nu": "ν", "sigma": "σ", "beta": "β", "dp": "Δp", "SumK": "ΣK", "gamma": "γ", "pi": "π"}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "log": math.log10,
    "ln": math.log,
}
_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)


class Notation(NamedTuple):
    """Format strings for each piece of a formula. `stacked` fractions need no brackets of their own."""

    quote: Callable[[str], str]
    symbol: str
    subscripted: str
    fraction: str
    root: str
    power: str
    brackets: str
    times: str
    call: str
    stacked: bool = True


PLAIN = Notation(str, "{0}", "{0}{1}", "{0} / {1}", "√({0})", "{0}^{1}", "({0})", " × ", "{0}({1})", stacked=False)
HTML = Notation(
    escape,
    "<i>{0}</i>",
    "<i>{0}</i><sub>{1}</sub>",
    '<span class="fraction"><span>{0}</span><span>{1}</span></span>',
    '<span class="root"><svg viewBox="0 0 10 20" preserveAspectRatio="none"><path d="M0 13l2-1.5L5 20 10 0"/></svg><span>{0}</span></span>',
    '<span class="power"><span>{0}</span><sup>{1}</sup></span>',
    '<span class="brackets">{0}</span>',
    " · ",
    '{0}&#8201;<span class="brackets">{1}</span>',
)
TYPST = Notation(
    lambda text: f'"{text}"',
    "italic({0})",
    "attach(italic({0}), br: {1})",
    "frac({0}, {1})",
    "sqrt({0})",
    "attach({0}, tr: {1})",
    "lr(({0}))",
    " dot ",
    "op({0}) lr(({1}))",
)


@cache
def _tree(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


def value_of(expression: str, values: Mapping[str, float]) -> float:
    """NaN where a calculator would show an error."""

    def visit(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return number
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -visit(operand)
            case ast.Name(id=name):
                return values[name]
            case ast.BinOp(left=left, op=op, right=right):
                return _OPERATORS[type(op)](visit(left), visit(right))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return _FUNCTIONS[name](*map(visit, arguments))
        raise ValueError(f"A formula cannot hold {ast.unparse(node)}")

    try:
        return visit(_tree(expression))
    except (ValueError, ZeroDivisionError):
        return math.nan


class Equation(NamedTuple):
    """`symbol = expression`, with the printed number for each name in it and the printed result."""

    label: object
    symbol: str
    expression: str
    numbers: Mapping[str, str]
    result: str
    unit: str = ""
    decimal_mark: str = "."

    def sides(self, notation: Notation) -> list[str]:
        """The symbol, the formula, the formula with its numbers put in, and the result."""
        result = f"{self.result}\u00a0{self.unit}" if self.unit else self.result
        return [
            _symbol(self.symbol, notation),
            _in_symbols(self.expression, notation, self.decimal_mark),
            _Setter(notation, self.numbers, self.decimal_mark).set(_tree(self.expression))[0],
            notation.quote(result.replace("-", "−")),
        ]

    @property
    def longer_half(self) -> int:
        """In letters of plain text: the symbol and its formula, or the numbers and their result."""
        symbol, formula, numbers, result = map(len, self.sides(PLAIN))
        return max(symbol + formula, numbers + result)

    def __str__(self) -> str:
        return " = ".join(self.sides(PLAIN))


@cache
def _in_symbols(expression: str, notation: Notation, decimal_mark: str) -> str:
    return _Setter(notation, None, decimal_mark).set(_tree(expression))[0]


def _symbol(name: str, notation: Notation) -> str:
    parts = [notation.quote(_GREEK.get(part, part)) for part in name.split("_")]
    return (notation.subscripted if len(parts) > 1 else notation.symbol).format(*parts)


class _Setter(NamedTuple):
    notation: Notation
    numbers: Mapping[str, str] | None
    decimal_mark: str

    def at_least(self, node: ast.expr, binding: int) -> str:
        text, own = self.set(node)
        return text if own >= binding else self.notation.brackets.format(text)

    def set(self, node: ast.expr) -> tuple[str, int]:
        """The text, and how tightly it binds."""
        notation, quote = self.notation, self.notation.quote
        match node:
            case ast.Constant(value=number):
                return quote(f"{number!r}".replace(".", self.decimal_mark)), _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=number)):  # only ever an exponent
                return quote(f"−{number!r}".replace(".", self.decimal_mark)), _ATOM
            case ast.Name(id=name) if self.numbers is None:
                return _symbol(name, notation), _ATOM
            case ast.Name(id=name) if self.numbers is not None:
                text = quote(self.numbers[name].replace("-", "−"))
                return notation.brackets.format(text) if "−" in text else text, _ATOM
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as op, right=right):
                sign = " + " if isinstance(op, ast.Add) else " − "
                return self.at_least(left, _SUM) + sign + self.at_least(right, _PRODUCT), _SUM
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return self.at_least(left, _PRODUCT) + notation.times + self.at_least(right, _PRODUCT), _PRODUCT
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                above, below = (_SUM, _SUM) if notation.stacked else (_PRODUCT, _POWER)
                return notation.fraction.format(self.at_least(left, above), self.at_least(right, below)), _FRACTION
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return notation.power.format(self.at_least(left, _ATOM), self.at_least(right, _ATOM)), _POWER
            case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
                return notation.root.format(self.at_least(argument, _SUM)), _POWER
            case ast.Call(func=ast.Name(id=name), args=arguments):
                between = quote("; ")
                return notation.call.format(
                    quote(name), f" {between} ".join(self.set(each)[0] for each in arguments)
                ), _POWER
        raise ValueError(f"A formula cannot hold {ast.unparse(node)}")
