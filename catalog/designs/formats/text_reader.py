"""Reading `txt`, `csv` and `matrix`, and the looser text that people write."""

import re

import numpy as np

from catalog.designs.formats.block_file import LARGEST_POINT, BlockFile, RaggedBlocks, UnreadableFile, check_magnitude
from catalog.designs.formats.free_text import INFINITY, read_rows
from catalog.designs.formats.numbers import parse_lines

_PLAIN_FORMATS = {"txt": b"0123456789\n \t", "csv": b"0123456789\n,"}
_SEVERAL_NUMBERS = re.compile(rb"[0-9][^0-9\n]+[0-9]")


def read_plain(data: bytes, v: int | None) -> BlockFile | None:
    """The fast route, for a file with nothing but digits and one kind of separator; else None."""
    for format_name, alphabet in _PLAIN_FORMATS.items():
        if not data.translate(None, alphabet) and _SEVERAL_NUMBERS.search(data):
            return _matrix_or_list(BlockFile(format_name, parse_lines(data)), v)
    return None


def read_text(text: str, v: int | None) -> BlockFile:
    """Read blocks or an incidence matrix. `v`, if known, says which way round a matrix is."""
    notes: list[str] = []
    rows = read_rows(text, notes)
    if len(rows) > 1 and all(len(row) == 1 and len(row[0]) > 1 and row[0].isdigit() for row in rows):
        notes.append("each digit was read as a number of its own")
        rows = [list(row[0]) for row in rows]
    words = {word for row in rows for word in row}
    numbers = {word: _number(word) for word in words - {INFINITY}}
    infinity = max(numbers.values(), default=0) + 1 if INFINITY in words else None
    notes += ["infinity was read as one more point"] if infinity else []
    blocks = RaggedBlocks.of([[numbers.get(word, infinity or 0) for word in row] for row in rows])
    return _matrix_or_list(BlockFile("txt", blocks, infinity=infinity, notes=notes), v)


def _number(word: str) -> int:
    # Python itself refuses to convert thousands of digits.
    check_magnitude(LARGEST_POINT + 1 if len(word) > 100 else 0)
    return int(word)


def _matrix_or_list(file: BlockFile, v: int | None) -> BlockFile:
    """A list of blocks on the points 0 and 1 alone could only be the one block {0, 1}."""
    points, sizes = file.blocks
    if len(sizes) < 2 or points.min() < 0 or points.max() > 1:
        return file
    if (sizes != sizes[0]).any():
        row = int((sizes != sizes[0]).argmax())
        raise UnreadableFile(f"row {row + 1} of the 0/1 matrix has {sizes[row]} entries, but row 1 has {sizes[0]}")
    matrix = points.reshape(len(sizes), -1)
    # A design has at least as many blocks as points, unless it has only one block.
    points_in_rows = len(matrix) == v if v in matrix.shape else len(matrix) <= matrix.shape[1]
    by_block = matrix.T if points_in_rows else matrix
    blocks = RaggedBlocks(by_block.nonzero()[1].astype(np.int32) + 1, by_block.sum(axis=1, dtype=np.int32))
    notes = [*file.notes, f"the matrix was read with points in {'rows' if points_in_rows else 'columns'}"]
    return BlockFile("matrix", blocks, first=1, v=by_block.shape[1], notes=notes)
