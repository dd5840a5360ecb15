"""The literal reader. It does what the options say and guesses nothing."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain, pairwise, repeat, takewhile

from catalog.formats.listing import INFINITY, Allowance, Listing, UnreadableFile, refused, shown
from catalog.formats.reading.layouts import arranged
from catalog.formats.reading.matrices import listing_of, matrix_of
from catalog.formats.reading.options import BRACKETS, BY_POINT, MATRICES, Options
from catalog.formats.reading.rows import Cut, Row, cut, kept_rows
from catalog.formats.reading.scanning import Text
from catalog.formats.reading.words import point_of, points_in

NO_BLOCKS = "it holds no blocks; write one a line as numbers or names, or list them under the key `blocks`"

_SPAN = re.compile(r"(\d{1,6}) ?(?:\d+ )*?\.{2,3} ?(\d{1,6})")


class Reader:
    """Reads one text in any number of ways."""

    def __init__(self, text: str) -> None:
        self.text = Text(text)
        self._cuts: dict[Hashable, Cut] = {}

    def cut(self, options: Options) -> Cut:
        key = (options.separator, options.ignore, options.points_label, options.layout == "tuples")
        if key not in self._cuts:
            self._cuts[key] = cut(self.text.content, options)
        return self._cuts[key]

    def read(self, options: Options) -> "Read":
        """
        >>> read = Reader("Pairs\\na,1,2\\nb,1,3").read(
        ...     Options(separator="comma", skip_lines=frozenset([1]), skip_columns=frozenset([1]))
        ... )
        >>> read.listings[0].blocks.as_lists()
        [[1, 2], [1, 3]]
        """
        if options.layout == "pairs" and not options.block_columns:
            options = replace(options, block_columns=frozenset([1]))
        whole = self.cut(options)
        rows = kept_rows(whole.rows, options)
        last = max(options.skip_columns | options.block_columns, default=0)
        if rows and all(len(row.cells) < last for row in rows):
            raise UnreadableFile(f"it has no column {last}; name a lower one, or give another --separator")
        if not (units := arranged(rows, options)):
            raise UnreadableFile(NO_BLOCKS)
        return Read(self.text, whole, options, rows, units)


@dataclass
class Read:
    """What one reading makes of a text. `rows` have all their cells; `units` are the blocks, or a matrix's rows."""

    text: Text
    cut: Cut
    options: Options
    rows: list[Row]
    units: list[Row]

    @cached_property
    def parts(self) -> list[list[Row]]:
        """The units of each design."""
        ends = accumulate(_in_turn(self.options.split or (len(self.units),)))
        inner = takewhile(lambda end: end < len(self.units), ends)
        return [self.units[start:end] for start, end in pairwise([0, *inner, None])]

    @cached_property
    def designs(self) -> list[list[list[Hashable]]]:
        """The points of each block of each design."""
        if self.options.layout in MATRICES:
            return [listing.blocks.as_lists() for listing in self.listings]  # type: ignore[misc]
        if self.options.layout in BY_POINT:
            return list(map(self._gathered, self.parts))
        if self.options.modulus:
            allowance, moduli = Allowance(), _in_turn(self.options.modulus)
            return [_developed(part, n, allowance) for part, n in zip(self.parts, moduli, strict=False)]
        return [[list(map(point_of, block.cells)) for block in part] for part in self.parts]

    @cached_property
    def listings(self) -> list[Listing]:
        stated_v = {self.design_at(line): v for line, v in self.text.stated_v.items()}
        declared = {self.design_at(row.line): _declared(row.cells) for row in self.cut.point_lists}
        listings, reading = [], replace(self.options, literal=True).arguments()
        for place, part in enumerate(self.parts):
            if self.options.layout in MATRICES:
                listing = self._named(listing_of(matrix_of(part), self.options.layout), part)
            else:
                listing = Listing.of(self.designs[place], declared.get(place, ()))
                listing.v = listing.v or stated_v.get(place)
                listing.across = sum(block.line == part[0].line for block in part)
            if not len(listing.blocks.points):
                raise UnreadableFile(NO_BLOCKS)
            listings.append(replace(listing, line=part[0].line, reading=reading))
        return listings

    def design_at(self, line: int) -> int:
        """The place of the design that a statement in this line is about: the next, or else the last."""
        return min(bisect_left(self.parts, line, key=lambda part: part[0].line), len(self.parts) - 1)

    def _row_names(self, part: Sequence[Row]) -> list[str]:
        """The rows' labels, or their cells in the first skipped column."""
        rows = [row for row in self.rows if part[0].line <= row.line <= part[-1].line]
        column = min(self.options.skip_columns, default=0)
        return [row.cell(column) if column else row.lead * (self.options.separator not in BRACKETS) for row in rows]

    def _gathered(self, part: Sequence[Row]) -> list[list[Hashable]]:
        """Each row is a point. In rounds, the same name in another column is another block."""
        blocks: defaultdict[Hashable, list[Hashable]] = defaultdict(list)
        for number, (row, name) in enumerate(zip(part, self._row_names(part), strict=False), 1):
            in_rounds = [(column, cell) for column, cell in enumerate(row.cells) if cell]
            for block in in_rounds if self.options.layout == "rounds" else points_in(row.cells):
                blocks[block].append(point_of(name) if name else number)
        return list(blocks.values())

    def _named(self, listing: Listing, part: Sequence[Row]) -> Listing:
        """A matrix's points have names if the rows' labels, or the line above it, give each one of its own."""
        above = [row.cells for row in self.cut.rows if row.line == part[0].line - 1 in self.options.skip_lines]
        header = above[-1][-(listing.v or 0) :] if above else []
        labels = self._row_names(part) if self.options.layout == "points-in-rows" else header
        names = list(dict.fromkeys(map(point_of, filter(None, labels))))
        if not len(names) == len(labels) == listing.v:
            return listing
        return replace(listing, names=names, blocks=listing.blocks._replace(points=listing.blocks.points - 1))


def _in_turn(values: Sequence[int]) -> Iterator[int]:
    return chain(values, repeat(values[-1]))


def _declared(words: list[str]) -> Sequence[Hashable]:
    if span := _SPAN.fullmatch(" ".join(words[:9])):
        return range(int(span[1]), int(span[2]) + 1)
    return [] if any(".." in word for word in words) else list(map(point_of, words))


def _developed(base_blocks: Sequence[Row], n: int, allowance: Allowance) -> list[list[Hashable]]:
    """Each block with its translates modulo n. A short orbit counts once, and ∞ stays fixed."""
    blocks: list[list[Hashable]] = []
    for base in base_blocks:
        allowance.spend(n * len(base.cells), base.line, "the base blocks")
        points = list(map(point_of, base.cells))
        fixed = [point for point in points if str(point).startswith(INFINITY)]
        moved = [point for point in points if isinstance(point, int) and -n < point < n + (0 not in points)]
        if len(fixed) + len(moved) < len(points):
            odd = next(point for point in points if point not in fixed and point not in moved)
            raise refused(base.line, f"{shown(str(odd))} in a base block is neither ∞ nor a number modulo {n}")
        orbit = dict.fromkeys(tuple(sorted((point + step) % n for point in moved)) for step in range(n))
        blocks += [[*block, *fixed] for block in orbit]
    return blocks
