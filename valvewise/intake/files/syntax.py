"""YAML and JSON text to one kind of tree, in which every value keeps its spelling and its line."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Message, msg
from valvewise.intake.files.caps import MAX_NESTING, MAX_TEXT, MAX_VALUES, MAX_YAML_BYTES
from valvewise.intake.files.sources import File, Kind

# Stands in for a comma between digits, which would otherwise end the value in `{p1: 8,5 bara}`.
_COMMA = "\ue000"
_JSON_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[\n{}\[\]]|[^\s,:"{}\[\]]+')
# By the parsers' own words, which are English and meant for programmers. The first that fits counts.
_FAULTS = {
    "escape": msg("a backslash that means nothing; write two, or use single quotes"),
    "quoted scalar|Unterminated string": msg("a quote is not closed"),
    "flow (mapping|sequence|node)|Expecting ',' delimiter": msg("a comma or a closing bracket is missing"),
    "simple key|Expecting ':' delimiter": msg("a key has no colon after it"),
    "mapping values are not allowed": msg("a colon is out of place"),
    "block (mapping|collection|node)|not allowed here": msg("a line does not fit the indentation"),
    "Expecting property name|trailing comma": msg("a key is missing, or is not in double quotes"),
    "Expecting value": msg("a value is missing, or a text is not in double quotes"),
    "Extra data|document start": msg("there is more after its end"),
}


@dataclass(slots=True)
class Node:
    """A scalar has `text`. A list has `items`; so has a block, with keys and values in turn."""

    line: int
    text: str | None = None
    quoted: bool = False
    items: "list[Node] | tuple[()]" = ()
    is_block: bool = False
    size: int = 1
    depth: int = 0


def at_line(line: int) -> Message:
    return msg("line {line}", line=line)


def parse(file: File) -> list[Node]:
    """The file's documents: YAML may hold several."""
    if file.text.count(",") > MAX_VALUES:
        raise file.error(_too_many_values())
    if file.kind is Kind.JSON:
        return _parse_json(file)
    if len(file.text) > MAX_YAML_BYTES:
        raise file.too_large(MAX_YAML_BYTES)
    if file.text.count("\n") > MAX_VALUES:
        raise file.error(_too_many_values())
    # YAML forbids tabs where editors put them. The editor's width is the one with which the blocks line up.
    for width in (8, 4) if "\t" in file.text else ():
        with suppress(InputError):
            return _parse_yaml(file, file.text.expandtabs(width))
    return _parse_yaml(file, file.text.expandtabs(2))


class _Tree:
    def __init__(self, file: File) -> None:
        self.file = file
        self.open = [Node(0, items=[])]
        self.count = 0

    def add(self, node: Node, values: int = 1) -> Node:
        parent = self.open[-1]
        assert isinstance(parent.items, list)
        parent.items.append(node)
        parent.size += node.size
        parent.depth = max(parent.depth, node.depth + 1)
        self.count += values
        if self.count > MAX_VALUES:
            raise self.file.error(_too_many_values(), at_line(node.line))
        if node.text and len(node.text) > MAX_TEXT:
            raise self.file.error(too_long(), at_line(node.line))
        if len(self.open) + node.depth > MAX_NESTING + 1:
            raise self.too_deep(node.line)
        return node

    def start(self, line: int, *, is_block: bool) -> None:
        self.open.append(Node(line, items=[], is_block=is_block))
        if len(self.open) > MAX_NESTING + 1:
            raise self.too_deep(line)

    def end(self) -> Node:
        return self.add(self.open.pop())

    def too_deep(self, line: int | None) -> InputError:
        message = msg(
            "Blocks are nested more than {limit} deep. Check the brackets and indentation.", limit=MAX_NESTING
        )
        return self.file.error(message, at_line(line) if line else None)


def _too_many_values() -> Message:
    return msg("The file holds more than {limit} values, counting what its aliases repeat. Split it.", limit=MAX_VALUES)


def too_long() -> Message:
    return msg("A value is longer than {limit} characters. Check that its quotes are closed.", limit=MAX_TEXT)


def _fault(words: str) -> Message:
    known = (message for pattern, message in _FAULTS.items() if re.search(pattern, words))
    return next(known, msg("a character is out of place"))


def _parse_json(file: File) -> list[Node]:
    tree = _Tree(file)
    try:
        json.loads(file.text, strict=False, parse_int=len, parse_float=len, object_pairs_hook=len)
    except json.JSONDecodeError as error:
        message = msg("This is not valid JSON ({detail}). Check the commas, quotes and brackets.")
        raise file.error(message.filled(detail=_fault(error.msg)), at_line(error.lineno)) from None
    except RecursionError:
        raise tree.too_deep(None) from None
    line = 1
    for found in _JSON_TOKEN.finditer(file.text):
        token = found[0]
        if token == "\n":
            line += 1
        elif token[0] == '"':
            tree.add(Node(line, json.loads(token, strict=False) if "\\" in token else token[1:-1], quoted=True))
            line += token.count("\n")
        elif token in "{[":
            tree.start(line, is_block=token == "{")
        elif token in "}]":
            tree.end()
        else:
            tree.add(Node(line, token))
    return list(tree.open[0].items)


def _parse_yaml(file: File, text: str) -> list[Node]:
    from ruamel.yaml import events

    tree = _Tree(file)
    anchors: dict[str, Node] = {}
    starts: list[Any] = []
    for event in _yaml_events(file, text):
        line = event.start_mark.line + 1 if event.start_mark else 0
        if isinstance(event, events.ScalarEvent):
            in_brackets = starts and starts[-1].flow_style and not tree.open[-1].is_block and not event.style
            for part in event.value.split(_COMMA) if in_brackets else [event.value.replace(_COMMA, ",")]:
                node = tree.add(Node(line, part, quoted=bool(event.style)))
                if event.anchor:
                    anchors[event.anchor] = node
        elif isinstance(event, events.CollectionStartEvent):
            starts.append(event)
            tree.start(line, is_block=isinstance(event, events.MappingStartEvent))
        elif isinstance(event, events.CollectionEndEvent):
            node = tree.end()
            if anchor := starts.pop().anchor:
                anchors[anchor] = node
        elif isinstance(event, events.AliasEvent):
            if event.anchor not in anchors:
                message = msg("*{name} repeats nothing above it. Define &{name} first, or put the text in quotes.")
                raise file.error(message.filled(name=str(event.anchor)[:60]), at_line(line))
            tree.add(anchors[event.anchor], anchors[event.anchor].size)
    return list(tree.open[0].items)


def _yaml_events(file: File, text: str) -> Iterator[Any]:
    from ruamel.yaml import YAML
    from ruamel.yaml.error import YAMLError

    text = re.sub(r"(?<=\d),(?=\d)", _COMMA, text)
    # Word processors curl the quotes.
    text = re.sub(r"(?<=[:,\[{-] )[“„]([^\n\"“”]*)[”“]", r'"\1"', text)
    if long := re.search(rf"(?m)^[^\n,{{]{{{MAX_TEXT}}}", text):
        raise file.error(too_long(), at_line(text.count("\n", 0, long.start()) + 1))
    try:
        yield from YAML(typ="base", pure=True).parse(text)
    except (YAMLError, ValueError, OverflowError, AssertionError) as error:
        mark, context = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
        # An unclosed quote or bracket is noticed far below the line that opened it.
        if context and re.search("flow|quoted|simple key", getattr(error, "context", None) or ""):
            mark = context
        line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
        message = msg(
            "This is not valid YAML ({detail}). Check the indentation, the brackets and the space after each colon; "
            "put text that has a colon in quotes.",
            detail=_fault(f"{getattr(error, 'context', '')} {getattr(error, 'problem', None) or error}"),
        )
        raise file.error(message, at_line(line)) from None
