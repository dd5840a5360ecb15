"""GAP: records of the DESIGN package and calls of BlockDesign, wherever they stand in the file."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from catalog.formats.listing import Allowance, BlockFile, Listing, RaggedBlocks, refused, shown
from catalog.formats.reading.json_objects import stated_count
from catalog.formats.reading.options import some_of
from catalog.formats.reading.plain_numbers import parse_lines

_TOKEN = re.compile(
    r"(?P<comment>#.*+)|(?P<numbers>\[\s*+(?:\[\s*+[0-9][0-9,\s]*+\][,\s]*+)++\])|(?P<open>[\[({])|(?P<close>[\])}])"
    r"""|:=|"(?:[^"\\\n]|\\.)*+"|[^\n#"\[\](){}:,]++|(?s:.)"""
)
_PARTNER = {"{": "}", "[": "]", "(": ")"}
_DEEPEST = 40
_RANGE = re.compile(r"(\d{1,9})(?:,(\d{1,9}))?\.\.(\d{1,9})")
_NUMBERS = re.compile(r"-?\d{1,18}(?:,-?\d{1,18})*+|")
_CALLED = re.compile(r"(rec|BlockDesign)\s*\Z")
_READ = {"isBlockDesign", "v", "blocks", "parallelClasses", "subdesigns"}


class Group(NamedTuple):
    """A pair of brackets, with what stands between its commas."""

    opener: str
    line: int
    arguments: list[list["Item"]]

    def __str__(self) -> str:
        return self.opener + ",".join(map(_spelt, self.arguments)) + _PARTNER[self.opener]


Item = str | Group | RaggedBlocks


def _spelt(items: Sequence[Item]) -> str:
    return " ".join(map(str, items))


def _statements(text: str) -> dict[int, list[Item]]:
    """The items outside all brackets, by the line in which they start. A list of lists of numbers is one item."""
    statements: dict[int, list[Item]] = {}
    opened: list[Group] = []
    line = start = 1
    for token in _TOKEN.finditer(text):
        kind, spelling = token.lastgroup, token[0].strip()
        start = start if opened or token[0] != "\n" else line + 1
        items = opened[-1].arguments[-1] if opened else statements.setdefault(start, [])
        if kind == "open":
            if len(opened) == _DEEPEST:
                raise refused(line, "the brackets are nested too deeply")
            opened.append(Group(spelling, line, [[]]))
            items.append(opened[-1])
        elif kind == "close":
            if not opened or _PARTNER[opened.pop().opener] != spelling:
                raise refused(line, f"{spelling!r} closes no bracket of its kind")
        elif kind == "numbers":
            items.append(parse_lines(spelling.encode().translate(bytes.maketrans(b"]\n", b"\n "))))
        elif spelling == "," and opened:
            opened[-1].arguments.append([])
        elif spelling and kind != "comment":
            items.append(spelling)
        line += token[0].count("\n")
    if opened:
        raise refused(opened[-1].line, f"{opened[-1].opener!r} is never closed")
    return statements


def read_gap(text: str) -> BlockFile:
    """Every design in the file. Records inside a design, such as its resolutions, have `blocks` of their own."""
    reader, other_lines = _Reader(), []
    for line, items in _statements(text.replace("\\\n", "")).items():
        before = len(reader.designs)
        reader.search(items)
        other_lines += [line] if items and len(reader.designs) == before else []
    notes = [f"these components were not read: {', '.join(sorted(reader.unread))}"] if reader.unread else []
    notes += [f"these lines hold no design and were not run: {some_of(other_lines)}"] if other_lines else []
    notes += ["the base blocks were developed under the group"] if reader.developed else []
    return BlockFile("gap", reader.designs, notes)


class _Reader:
    def __init__(self) -> None:
        self.designs: list[Listing] = []
        self.unread: set[str] = set()
        self.allowance = Allowance()
        self.developed = False

    def search(self, items: Sequence[Item]) -> None:
        for before, group in pairwise(["", *items]):
            if not isinstance(group, Group):
                continue
            called = _CALLED.findall(before[-40:]) if isinstance(before, str) and group.opener == "(" else []
            if called == ["BlockDesign"]:
                self._call(group)
            elif called != ["rec"] or not self._record(group):
                self.search([item for argument in group.arguments for item in argument])

    def _record(self, group: Group) -> bool:
        fields = [field for field in group.arguments if len(field) > 2 and field[1] == ":="]
        components = {str(name): value for name, _, *value in fields}
        if len(components) < len(fields):
            raise refused(group.line, "the GAP record has a component twice")
        if "blocks" not in components:
            if "isBlockDesign" in components or "v" in components:
                raise refused(
                    group.line,
                    "the GAP record has no list of `blocks`; write them all out",
                )
            return False
        self.unread |= components.keys() - _READ
        v = stated_count(_spelt(components["v"]), "v") if "v" in components else None
        listing = Listing(self._blocks(components["blocks"], group.line, "`blocks`"), first=1, v=v, line=group.line)
        for name in components.keys() & {"parallelClasses", "subdesigns"}:
            positions = self._blocks(components[name], group.line, f"`{name}`")
            groups = positions._replace(points=positions.points - 1).as_lists()
            if len(groups) == 1:
                listing.subdesign = groups[0]
            else:
                listing.classes = groups
        self.designs.append(listing)
        return True

    def _call(self, group: Group) -> None:
        v, *rest = group.arguments
        if len(rest) not in (1, 2):
            raise refused(group.line, "write BlockDesign(v, blocks) or BlockDesign(v, base blocks, Group(...))")
        blocks = self._blocks(rest[0], group.line, "the second argument of BlockDesign")
        if rest[1:]:
            blocks = _orbits(blocks, _permutations(rest[1], group.line), self.allowance, group.line)
            self.developed = True
        self.designs.append(Listing(blocks, first=1, v=stated_count(_spelt(v), "v"), line=group.line))

    def _blocks(self, value: Sequence[Item], line: int, name: str) -> RaggedBlocks:
        if len(value) == 1 and isinstance(value[0], RaggedBlocks):
            return value[0]
        if len(value) != 1 or not isinstance(value[0], Group) or value[0].opener != "[":
            raise refused(line, f"{name} must be a list that is written out, not {shown(_spelt(value))}")
        return RaggedBlocks.joined(self._block(item, line, name) for item in value[0].arguments if item)

    def _block(self, value: Sequence[Item], line: int, name: str) -> RaggedBlocks:
        group = value[0]
        if len(value) == 1 and isinstance(group, Group) and group.opener == "[":
            text, line = re.sub(r" ?\.\. ?", "..", str(group)[1:-1]), group.line
            if _NUMBERS.fullmatch(text):
                return RaggedBlocks.of([list(map(int, text.split(","))) if text else []])
            if span := _RANGE.fullmatch(text):
                step = int(span[2]) - int(span[1]) if span[2] else 1
                if step and not (int(span[3]) - int(span[1])) % step:
                    numbers = range(int(span[1]), int(span[3]) + step, step)
                    self.allowance.spend(len(numbers), line, "the ranges")
                    return RaggedBlocks.of_rows(np.arange(numbers.start, numbers.stop, step)[None])
        raise refused(line, f"{shown(_spelt(value))} in {name} is not a list of whole numbers")


def _permutations(value: Sequence[Item], line: int) -> list[dict[int, int]]:
    """The generators in Group((1,2)(3,4), (1,3)) or Group([...]), each a product of disjoint cycles."""
    unread = refused(line, "base blocks are developed only under a group that is written as Group((1,2,3), ...)")
    if len(value) != 2 or value[0] != "Group" or not isinstance(value[1], Group):
        raise unread
    text = "".join(str(value[1])[1:-1].split()).removeprefix("[").removesuffix("]")
    moves = []
    for generator in text.replace("),(", ")|(").split("|"):
        if not re.fullmatch(r"\(\)|(?:\(\d{1,9}(?:,\d{1,9})++\))++", generator):
            raise unread
        cycles = [list(map(int, cycle.split(","))) for cycle in re.findall(r"[\d,]+", generator)]
        moves.append({point: cycle[place + 1 - len(cycle)] for cycle in cycles for place, point in enumerate(cycle)})
        if len(moves[-1]) < sum(map(len, cycles)):
            raise unread
    return moves


def _orbits(blocks: RaggedBlocks, moves: Sequence[dict[int, int]], allowance: Allowance, line: int) -> RaggedBlocks:
    """The orbit of each block under the group that the permutations generate."""
    found: list[list[int]] = []
    for base in blocks.as_lists():
        orbit = [tuple(sorted(base))]
        seen = set(orbit)
        for block in orbit:
            allowance.spend(len(block) * len(moves), line, "the base blocks")
            images = {tuple(sorted(move.get(point, point) for point in block)) for move in moves} - seen
            orbit.extend(sorted(images))  # The loop goes on to these.
            seen |= images
        found += map(list, orbit)
    return RaggedBlocks.of(found)
