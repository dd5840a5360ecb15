"""Counts and lists of names, as messages give them."""

from collections.abc import Sequence

_MOST_LISTED = 12
_LONGEST_QUOTED = 60


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 pool" and "1,200 pools"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    """A user's text, on one line and of a readable length."""
    return repr(text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "...")


def listed(noun: str, names: Sequence[str]) -> str:
    """The first few names, after their noun.

    >>> listed("pool", ["2", "3"])
    "pools '2', '3'"
    """
    rest = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return f"{noun}{'' if len(names) == 1 else 's'} {', '.join(map(quoted, names[:_MOST_LISTED]))}{rest}"
