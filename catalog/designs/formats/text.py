"""Blocks as lines of text, at NumPy speed. The `txt` bytes made here are the ones that checksums cover."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Blocks = NDArray[np.integer[Any]]

CHUNK_NUMBERS = 1 << 18


class Checksum(NamedTuple):
    """The SHA-256 and the length of a design's `txt` file."""

    sha256: str
    size: int


class RowWriter:
    """Writes each block as `opening`, its points with `separator` between them, and `closing`.

    Every number with what follows it is looked up in a table of zero-padded words; dropping the zeros leaves the text.
    """

    def __init__(self, v: int, opening: str = "", separator: str = " ", closing: str = "\n", first: int = 1) -> None:
        # A row's opening rides on the end of the row before it, so that two tables are enough.
        numbers = range(first, first + v)
        words = [f"{number}{ending}" for ending in (separator, closing + opening) for number in numbers]
        width = -(-max(map(len, words), default=1) // 8) * 8
        self._words = np.array(words, dtype=f"S{width}").view(np.uint64).reshape(2 * v, width // 8)
        self._opening = opening.encode()
        self._v = v

    def chunks(self, parts: Iterable[Blocks]) -> Iterator[bytes]:
        """The text of 0-based blocks, in pieces of whole rows."""
        for part in parts:
            rows = max(1, CHUNK_NUMBERS // max(1, part.shape[1]))
            for start in range(0, len(part), rows):
                index = part[start : start + rows].astype(np.intp)
                index[:, -1] += self._v
                text = self._words.take(index, axis=0).tobytes().translate(None, b"\0")
                yield self._opening + text[: len(text) - len(self._opening)]


def text_chunks(parts: Iterable[Blocks], v: int) -> Iterator[bytes]:
    """The `txt` format: one block a line, points 1..v with single spaces.

    >>> b"".join(text_chunks([np.array([[0, 1]]), np.array([[0, 2, 9]])], 10))
    b'1 2\\n1 3 10\\n'
    """
    return RowWriter(v).chunks(parts)


def text_checksum(parts: Iterable[Blocks], v: int) -> Checksum:
    """The checksum of `text_chunks(parts, v)`."""
    digest, size = hashlib.sha256(), 0
    for chunk in text_chunks(parts, v):
        digest.update(chunk)
        size += len(chunk)
    return Checksum(digest.hexdigest(), size)
