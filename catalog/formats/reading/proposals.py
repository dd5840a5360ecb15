"""Detection. It reads nothing and decides nothing: it only proposes options, the likeliest first."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice
from math import comb, log
from statistics import mode

from catalog.formats.reading.columns import Table, columns_to_skip, key_columns
from catalog.formats.reading.lines import ABOUT_THE_DESIGN, is_matrix_row, lines_to_skip, stated_v, words_of
from catalog.formats.reading.literal import Reader
from catalog.formats.reading.matrices import entries_in, likely_layout
from catalog.formats.reading.misfit import counts_up, mostly
from catalog.formats.reading.options import BRACKETS, BY_POINT, MATRICES, PACKED, SEPARATORS, Options
from catalog.formats.reading.rows import INNERMOST, Row, kept_rows, labelled
from catalog.formats.reading.splits import counts_between
from catalog.formats.reading.words import HEADING, characters, is_code, is_number, members, points_in, words_in

_POINT_SET = (
    r"(?:the )?(?:point|ground|base)[ _-]?(?:set)?s?|vertices|elements|varieties|treatments|players|symbols|[vxp]"
)
_BLOCK_LIST = re.compile(r"""(?i)['"](?:blocks|lines|triples|cards)['"] *+:""")
_READ_LIKE = dict.fromkeys(("groups", "wrapped", "pairs", "rounds"), "rows")
_DOWNWARDS = ("columns", "packed-columns")
_NOTHING = ("nan", "NaN", "NA", "<NA>", "None", "null")
_CHARACTERS_SAMPLED = 20_000
_ROWS_SAMPLED = 200
_CELLS_SAMPLED = 500
_SIZES_TRIED = 3
_LARGEST_SIZE = 300
_FEWEST_MATRIX_ROWS = 5


def families(reader: Reader, given: Options) -> Iterator[Iterator[Options]]:
    """For each separator and layout, the readings that differ in what they skip. The first is the plainest."""
    content = reader.text.content
    for separator in [given.separator] if given.separator else _separators(content[:_CHARACTERS_SAMPLED]):
        plain = _with_words(reader, replace(given, separator=separator))
        rows = _sample(reader, plain)
        layouts = [given.layout or "rows"] if given.settled else _layouts(rows, separator)
        if given.modulus and not given.layout:
            layouts = [layout for layout in layouts if layout not in (*MATRICES, *BY_POINT)] or ["rows"]
        for layout in layouts:
            yield _trimmed(reader, replace(plain, layout=layout), given)
        cut_to_size = (*_DOWNWARDS, "groups", "wrapped") if given.settled else (*_DOWNWARDS, "rows")
        for layout in layouts:
            if layout in cut_to_size and not given.block_size and (given.settled or not reader.text.moduli):
                trimmed = _trimmed(reader, replace(plain, layout=layout), given)
                yield chain.from_iterable(_sized(reader, options) for options in trimmed)
        if not (given.ignore or given.settled):
            layout = "groups" if layouts[0] == "groups" else "rows"
            # A word such as "and" stands inside most rows.
            inner = Counter(word for row in rows for word in set(words_of(row)[1:-1]) if word.isalpha())
            for word in [word for word, count in inner.most_common(1) if 2 * count > len(rows)]:
                yield _trimmed(reader, replace(plain, layout=layout, ignore=(word,)), given)
            yield iter([replace(plain, layout="rows", ignore=(":",))] if ":" in content else [])


def _sample(reader: Reader, options: Options) -> list[Row]:
    """The start of each of the first rows."""
    rows = islice((row for row in reader.cut(options).rows if row.cells), _ROWS_SAMPLED)
    return [row.with_cells([cell[:_CHARACTERS_SAMPLED] for cell in row.cells[:_CELLS_SAMPLED]]) for row in rows]


def _separators(sample: str) -> list[str]:
    """Brackets that hold most of the points, then the outermost sign that the lines with most points have."""
    uses = Counter(words_in(sample))
    coded = mostly(is_code(word) for word in uses.elements() if uses[word] > 1 or is_code(word))

    def weight(text: str) -> int:
        # A long code is a row of packed points, or of a matrix.
        return sum(max(len(word) // 3, 1) if is_code(word) else uses[word] > 1 and not coded for word in words_in(text))

    held: Counter[str] = Counter()
    for inner in INNERMOST.finditer(sample):
        held[next((name for name, sign in BRACKETS.items() if inner[0][0] in sign), "brackets")] += weight(inner[1]) + 1
    lines = [(re.sub('"[^"]*"', "x", line).strip(" |"), weight(line) + 0.1) for line in sample.split("\n")]
    total = sum(count for _, count in lines)
    signs = [name for name, sign in SEPARATORS.items() if 3 * sum(n for line, n in lines if sign in line) > total]
    aligned = not coded and mostly("  " in line for line, _ in lines if line)
    spaces = ["gap", "space"] if aligned else ["space", "gap"]
    signs = [name for name in signs if name not in spaces] + spaces
    others = Counter(re.findall(r"(?<=\w)(?:[^\w\s,;|&']|_)(?=\w)", sample)).most_common(1)
    signs += [sign for sign, count in others if count > len(lines)]
    brackets = [held.most_common(1)[0][0]] if held else []
    brackets += ["brackets"] * (len(held) > 1)
    each_line_is_enclosed = len(lines) > 3 and mostly((INNERMOST.search(line) for line, _ in lines if line), 0.7)
    if each_line_is_enclosed and held.total() > total:
        return brackets
    loose = sum(count for line, count in lines if not re.search(r"[\[\]{}()⟨⟩⟦]", line))
    return brackets + signs if held.total() > min(loose, total / 2) else signs + brackets


def _with_words(reader: Reader, options: Options) -> Options:
    """The label of the list of points, and words to pass over: padding, labels without a colon, other keys."""
    content = reader.text.content
    if not (rows := _sample(reader, options)):
        return options
    usual = sorted(len(points_in(row.cells)) for row in rows)[len(rows) // 2]
    if ":" in content and not options.points_label:
        lists = list(re.finditer(labelled(f"({_POINT_SET})"), content[:_CHARACTERS_SAMPLED], re.IGNORECASE))
        if lists and all(len(members(found[2])) > 1.5 * usual or ".." in found[2] for found in lists):
            options = replace(options, points_label=lists[0][1])
    if options.ignore:
        return options
    cells = Counter(chain.from_iterable(row.cells for row in rows))
    ignore = [word for word in _NOTHING if word in cells and mostly(map(is_number, cells.elements()), 0.3)]
    ignore += [filler for filler in ("-1", "0") if _pads(rows, filler, cells)]
    if options.separator in BRACKETS:
        keys = Counter(re.findall(r"""(\w++)['"]? *+:\s*+\w*+[\[{(]""", content[:_CHARACTERS_SAMPLED]))
        beside_list = _BLOCK_LIST.search(content)
        others = [key for key in keys if key.isalpha() and not _BLOCK_LIST.match(f"'{key}':")] if beside_list else []
        named = [key for key in keys if ABOUT_THE_DESIGN.search(key) or (key in others and 3 * keys[key] < len(rows))]
        ignore += [f"{key}:" for key in named if key != options.points_label]
    else:
        openings = [words for row in rows if (words := row.cells[0].split())[2:] and HEADING.match(" ".join(words[:2]))]
        label = mode(words[0] for words in openings) if openings else ""
        numbers = [words[1].lstrip("#") for words in openings if words[0] == label]
        ignore += [f"{label} #"] * (2 * len(numbers) > len(rows) and counts_up(numbers))
    return replace(options, ignore=tuple(ignore))


def _pads(rows: Sequence[Row], filler: str, uses: Counter[str]) -> bool:
    """Whether it fills rows up to one length, and does not just occur as often as any point."""
    padded = [row.cells for row in rows if filler in row.cells]
    at_ends = all(filler not in cells[: -cells.count(filler)] for cells in padded)
    even = len(padded) > 1 and mostly((len(row.cells) == len(padded[0]) for row in rows), 0.9)
    return at_ends and even and len(padded[0]) > 2 and "-2" not in uses and uses[filler] != mode(uses.values())


def _layouts(rows: Sequence[Row], separator: str) -> list[str]:
    """Those that the rows allow at all."""
    in_matrix = (is_matrix_row(row) and len(entries_in(row.cells)) > 2 for row in rows)
    if rows[1:] and mostly(fact for fact, row in zip(in_matrix, rows, strict=True) for _ in row.cells):
        return ["points-in-rows", "tuples"] if separator in BRACKETS else ["points-in-rows"]
    cells = [cell for row in rows for cell in row.cells if cell]
    words = [word for row in rows for word in words_of(row)[:_CELLS_SAMPLED]]
    in_lines = separator not in BRACKETS
    cells_hold_several = mostly((len(members(cell)) > 1 for cell in cells), 0.4)  # Each may have a label beside it.
    cells_are_blocks = mostly(len(points_in([cell])) > 1 or "," in cell.strip(",") for cell in cells)
    empty_cells_part = mostly("" in row.cells[1:-1] and row.cells[-1] for row in rows)
    words_are_new = len(set(words[:24])) >= 0.6 * len(words[:24]) > 1
    rows_recur = len({tuple(row.cells) for row in rows}) < 0.8 * len(rows)
    rows_repeat_cells = mostly(len(set(row.cells)) < len(row.cells) for row in rows)
    is_long_table = len(rows) > 5 and (len(rows[-1].cells) < 5 or bool(key_columns(Table(rows, Options()))))
    possible = {
        "groups": in_lines and (cells_hold_several or empty_cells_part) and mostly(row.cells[1:] for row in rows),
        "rows": True,
        "wrapped": in_lines and len(rows) > 3,
        "tuples": not in_lines and rows_recur,
        "packed": words_are_new and mostly(len(characters(word)) > 1 for word in words),
        "rounds": rows_repeat_cells and not cells_hold_several,
        "pairs": in_lines and is_long_table and not cells_hold_several,
        "columns": rows_repeat_cells or mostly(len(row.cells) > len(rows) for row in rows),
        "packed-columns": in_lines and mostly(len(word) > 4 for word in words for _ in word[:20]),
    }
    layouts = [layout for layout, allowed in possible.items() if allowed]
    return layouts if cells_are_blocks else sorted(layouts, key=lambda layout: layout != "rows")


def _trimmed(reader: Reader, options: Options, given: Options) -> Iterator[Options]:
    """What the user skips is tried as it stands, before any more is skipped."""
    if options.layout == "tuples" and not given.separator:
        for separator in _separators(INNERMOST.sub("1", reader.text.content[:_CHARACTERS_SAMPLED])):
            told = replace(given, separator=separator)
            yield from _trimmed(reader, _with_words(reader, replace(told, layout="tuples")), told)
        return
    rows = reader.cut(options).rows
    proposed = _lines_to_skip(reader, replace(options, layout=_READ_LIKE.get(str(options.layout), options.layout)))
    for lines in [frozenset(), *proposed] if given.skip_lines else proposed:
        trimmed = replace(options, skip_lines=lines | given.skip_lines)
        table = Table(rows, trimmed)
        if not table.rows:
            continue
        if options.layout == "pairs":
            yield from _long_forms(table, trimmed, given)
            continue
        columns = columns_to_skip(table, options.layout, counters=given.layout != "rows")
        if given.skip_columns or options.separator in BRACKETS:
            columns = iter([frozenset(), next(columns)] if given.skip_columns else [frozenset()])
        for skipped in columns:
            yield from _oriented(reader, table, replace(trimmed, skip_columns=skipped | given.skip_columns), given)


@lru_cache(maxsize=1)
def _lines_to_skip(reader: Reader, options: Options) -> list[frozenset[int]]:
    return list(dict.fromkeys(lines_to_skip(reader.cut(options).rows, options)))


def _long_forms(table: Table, options: Options, given: Options) -> Iterator[Options]:
    """Each column in turn as the points, beside those that name the block. With the layout, a skipped one may."""
    barred = frozenset() if given.layout else given.skip_columns
    keys = options.block_columns or (key_columns(table) or frozenset([1])) - barred
    columns = frozenset(range(1, table.width + 1)) | options.skip_columns
    singly = [] if options.block_columns else [frozenset([column]) for column in sorted(keys)]
    for key in filter(None, dict.fromkeys([keys, *singly])):
        for column in sorted(columns - key - options.skip_columns):
            if table.recurs(column) and not table.is_named_label(column):
                paired = replace(options, block_columns=key, skip_columns=columns - key - {column})
                yield paired
                if len(key) == 1 and not options.block_columns and not table.is_named_label(min(key)):
                    yield replace(paired, block_columns=frozenset([column]))


def _oriented(reader: Reader, table: Table, options: Options, given: Options) -> Iterator[Options]:
    """A matrix may be several. Its points lie along the side that --v or a line of sizes names, or the shorter."""
    if options.layout not in MATRICES:
        yield options
        return
    rows = table.rows
    stated = given.v or stated_v(reader.text, reader.cut(options).rows, rows[0])
    width = len(entries_in(rows[0].without(options.skip_columns)))
    width = max(width, table.width - len(options.skip_columns))
    starts = [place for place in range(1, len(rows)) if rows[place].is_parted_from(rows[place - 1])]
    heights = sorted(range(_FEWEST_MATRIX_ROWS, min(len(rows) // 2, width) + 1), key=lambda n: n != stated)
    at_gaps = counts_between([*starts, len(rows)])
    splits = [(), at_gaps if 1 not in at_gaps else (), *((n,) for n in heights if not len(rows) % n)]
    for split in [given.split] if given.split or given.one_design else dict.fromkeys(splits):
        height = split[0] if split else len(rows)
        # A line of sizes may give b first, unless the matrix is all but square.
        for v in (stated, given.v if abs(height - width) > 1 else stated):
            yield replace(options, layout=given.layout or likely_layout(height, width, v), split=split)


def _sized(reader: Reader, options: Options) -> Iterator[Options]:
    """The block sizes that divide the points, or the rows of columns, and count most like a design's."""
    rows = kept_rows(reader.cut(options).rows, options)
    lines = [points_in(row.without(options.skip_columns)) for row in rows]
    lines = [characters("".join(line)) for line in lines] if options.layout in PACKED else lines
    lengths = list(map(len, lines))
    v, total = len(set(chain.from_iterable(lines))), sum(lengths)
    if options.layout in _DOWNWARDS:
        sizes = {k: lengths[0] for k in range(2, min(len(rows), _LARGEST_SIZE) + 1) if not len(rows) % k}
    else:
        sizes = {k: total // k for k in range(2, min(v, _LARGEST_SIZE)) if not total % k}
        sizes = {k: b for k, b in sizes.items() if not mostly(length in (k, k + 1) for length in lengths)}
    t = max(options.strength, 2)
    fits = {k: abs(log(max(b * comb(k, t), 1)) - log(max(comb(v, t), 1))) for k, b in sizes.items()}
    yield from (replace(options, block_size=k) for k in sorted(fits, key=fits.__getitem__)[:_SIZES_TRIED])
