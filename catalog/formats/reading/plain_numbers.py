"""The quick route, for large files of little but whole numbers. It steps back wherever detection might differ."""

import io
import re
from dataclasses import replace
from math import comb

import numpy as np

from catalog.formats.listing import BlockFile, Listing, RaggedBlocks, UnreadableFile, check_magnitude, subsets_held
from catalog.formats.reading.layouts import require_whole_blocks
from catalog.formats.reading.matrices import read_if_matrix
from catalog.formats.reading.misfit import counts_up, mostly
from catalog.formats.reading.options import BRACKETS, MATRICES, Options, question, some_of
from catalog.formats.reading.words import spells_number, words_in

SMALL_BYTES = 1 << 16

_ALPHABETS = {"txt": b"0123456789\n \t", "csv": b"0123456789\n,"}
_BYTES_AT_ONCE = 1 << 20
_MOST_DIGITS = 20  # Far more than any point has.
_ROWS_LOOKED_AT = 60
_LARGEST_BLOCK = 2000
_ALL_BUT_EXACT = 0.002
_BLANK_LINE = re.compile(rb"\n[ \t,]*+\n[ \t,]*+[0-9]")
_UNTIDY = re.compile(rb"[^0-9]{2}|[^0-9]0[0-9]")
# Comments, and lines that start with a word, state no v or modulus, and have no numbers together but as in S(2,3,7).
_TITLES = re.compile(
    rb"(?: *+(?:(?:#(?![A-Z/0]{3,5}[!?]|N/A)|//|%).*+)?\n|(?=[A-Za-z] ?[A-Za-z]|[A-Z]\()"
    rb"(?:(?<=[A-Za-z])\([\d, ]++\)|\d++(?![ ,.-]++\d)|(?!(?i:mod))[A-Za-z ,._'-])++\n){0,1000}+"
)
_LISTS = {
    name: re.compile(
        rb"\s*+(%b\s*+(?=%b))?+(?:%b\s*+\d[\d,\s]*+%b[,\s]*+)++(?(1)%b)\s*+" % (left, left, left, right, right)
    )
    for name, left, right in (("square", rb"\[", rb"\]"), ("braces", rb"\{", rb"\}"))
}
_ONE_A_LINE = bytes.maketrans(b"]}[{,\n", b"\n\n    ")


def plain_format(data: bytes) -> str | None:
    """ "txt" or "csv", for digits with one kind of separator."""
    return next((name for name, alphabet in _ALPHABETS.items() if not data.translate(None, alphabet)), None)


def read_plain(data: bytes, given: Options) -> BlockFile | None:
    """One block a line or in one kind of brackets, or one matrix, perhaps under titles. None if it may be otherwise."""
    told_more = given.skip_columns or given.ignore or given.modulus or given.split or given.sheet
    if len(data) < SMALL_BYTES or told_more or given.layout not in (None, "rows", *MATRICES):
        return None
    titles = found[0] if (found := _TITLES.match(data, 0, SMALL_BYTES)) else b""
    skipped = frozenset(number for number, line in enumerate(titles.split(b"\n"), 1) if line.strip())
    body = data[len(titles) :]
    enclosed = next((name for name, pattern in _LISTS.items() if pattern.fullmatch(body)), None)
    name = plain_format(body)
    if not name:
        body = body.translate(_ONE_A_LINE) if enclosed else body.replace(b", ", b",")
    separator = enclosed or ("comma" if b"," in body[:SMALL_BYTES] else "space")
    is_guess = skipped or (enclosed and not given.separator)
    if not (name or plain_format(body)) or given.separator not in (None, separator) or (given.literal and is_guess):
        return None
    try:
        blocks = parse_lines(body)
    except UnreadableFile:
        return None
    if not len(blocks.sizes) or any(_may_be_a_block(title, blocks) for title in titles.decode("latin-1").split("\n")):
        return None
    layout = given.layout or ("rows" if given.literal else None)
    reading = replace(given, layout=layout, separator=separator, skip_lines=skipped | given.skip_lines)
    file = _as_read(blocks, body, reading, name or "txt")
    notes = [f"these lines were taken for titles or comments: {some_of(skipped)}"] if skipped else []
    return file and file._replace(notes=[*notes, *file.notes])


def _may_be_a_block(title: str, blocks: RaggedBlocks) -> bool:
    words = words_in(title) if title[:1].isalpha() else []
    return mostly(map(spells_number, words)) or (title.islower() and len(words) == blocks.sizes[0])


def _as_read(blocks: RaggedBlocks, data: bytes, options: Options, format_name: str) -> BlockFile | None:
    (points, sizes), k = blocks, options.block_size
    if options.layout in MATRICES or (not options.settled and points.max() <= 1):
        is_whole = sizes.min() == sizes.max() > 2 and not _BLANK_LINE.search(data)
        return read_if_matrix(blocks, options) if is_whole and options.v in (None, len(sizes), sizes[0]) else None
    if k:
        require_whole_blocks(len(points), k)
        blocks = RaggedBlocks.of_rows(points.reshape(-1, k))
    elif not (options.layout or _is_one_block_a_line(blocks, data, options)):
        return None
    return BlockFile(format_name, [Listing(blocks, reading=replace(options, layout="rows", literal=True).arguments())])


def _is_one_block_a_line(blocks: RaggedBlocks, data: bytes, options: Options) -> bool:
    v, counts, n = len(blocks.used_points()), blocks.size_counts(), len(blocks.points)
    if len(blocks.sizes) == 1 and n > 2 * v:
        t = options.strength
        fitting = [k for k in range(2, min(v, _LARGEST_BLOCK)) if n * comb(k, t) == k * comb(v, t)]
        answers = {f"each {k} are a block": ("--block-size", str(k)) for k in fitting if not n % k}
        raise question("its one line repeats its points", answers | {"it is one block": ("--layout", "rows")})
    if len(blocks.sizes) == 1:
        return True
    sizes = blocks.sizes[:_ROWS_LOOKED_AT]
    head = RaggedBlocks(blocks.points[: sizes.sum()], sizes).as_lists()
    held = {t: subsets_held(counts, t) for t in {2, options.strength}}
    miscount = min(abs(count - comb(v, t)) / max(count, comb(v, t), 1) for t, count in held.items())
    repeats = sum(len(set(row)) < len(row) for row in head) > 1
    if not miscount and not repeats:
        return True
    may_give_sizes = counts[len(head[0])] == 1 or (head[0] != sorted(head[0]) and abs(head[0][0] - v) <= 1)
    may_be_header = head[0] == list(range(len(head[0]))) and (b"," in data[:2] or len(head[0]) < len(head[1]))
    counting = any(counts_up([str(row[place]) for row in head]) for place in (0, -1))
    if may_give_sizes or may_be_header or repeats or (counting and blocks.points.max() >= len(blocks.sizes) - 2):
        return False
    if miscount < _ALL_BUT_EXACT:
        return True
    # Far from a design, or checked with another t: only lines with no sign of any other layout are blocks.
    uneven = np.count_nonzero(np.diff(sizes)) > 2 or sizes.min() < 2 or options.separator in BRACKETS
    return not (uneven or len(blocks.sizes) < v or _UNTIDY.search(data, 0, SMALL_BYTES) or _BLANK_LINE.search(data))


def parse_lines(data: bytes) -> RaggedBlocks:
    """One block for each line with digits in it. Whatever is not a digit separates numbers.

    >>> parse_lines(b"1 2 30\\n\\n4,5")
    RaggedBlocks(points=array([ 1,  2, 30,  4,  5], dtype=int32), sizes=array([3, 2], dtype=int32))
    """
    stream = io.BytesIO(data)
    chunks = iter(lambda: stream.read(_BYTES_AT_ONCE) + stream.readline(), b"")
    return RaggedBlocks.joined(map(_parse_chunk, chunks))


def _parse_chunk(chunk: bytes) -> RaggedBlocks:
    text = np.frombuffer(b" " + chunk + b"\n", dtype=np.uint8)
    digits = text - np.uint8(ord("0"))
    is_digit = digits < 10
    edges = np.flatnonzero(is_digit[1:] != is_digit[:-1])
    last, lengths = edges[1::2], edges[1::2] - edges[::2]
    longest = int(lengths.max(initial=0))
    check_magnitude(10 ** min(longest, _MOST_DIGITS) - 1)
    points = np.zeros(len(last), dtype=np.int32)
    for place in range(longest):
        points += digits.take(last - place, mode="clip") * (lengths > place) * np.int32(10**place)
    sizes = np.diff(last.searchsorted(np.flatnonzero(text == ord("\n"))), prepend=0)
    return RaggedBlocks(points, sizes[sizes > 0].astype(np.int32))
