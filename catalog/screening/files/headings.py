"""What the words at the head of a column, or in a name, say about it."""

import re
import unicodedata

_TAIL = r"s?(?: ?(?:id|name|number|num|no|nr|index|code|label|barcode|identifier)s?)?"
_SAMPLE = r"(?:sample|specimen|patient|subject|individual|item|clone)"
_SAMPLE_HEADING = re.compile(rf"{_SAMPLE}{_TAIL}|(?:id|name|barcode|identifier|accession)s?")
_POOL_HEADING = re.compile(rf"(?:pool|group){_TAIL}")
_CT_HEADING = re.compile(r"\b(?:c ?[tqp]|ctvalue|cycle threshold|threshold cycle)s?\b")
_RESULT_HEADING = re.compile(
    r"(?:(?:test|pool|pcr|final|is) ?)?(?:results?|call|outcome|status|interpretation|positive|detected|retest|value)"
)


def words(text: str) -> str:
    """Lower-case words with single spaces: "Pool_No." gives "pool no"."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def identity(name: str) -> str:
    """What makes two sample names the same: the same letters, however accents and spaces are encoded."""
    return unicodedata.normalize("NFC", name).replace("\u00a0", " ")


def is_sample_heading(cell: str) -> bool:
    return bool(_SAMPLE_HEADING.fullmatch(words(cell)))


def is_pool_heading(cell: str) -> bool:
    return bool(_POOL_HEADING.fullmatch(words(cell)))


def is_ct_heading(cell: str) -> bool:
    # Applied Biosystems software spells Ct with a Cyrillic te.
    return bool(_CT_HEADING.search(words(cell).replace("т", "t"))) and not words(cell).startswith("no ")


def is_result_heading(cell: str) -> bool:
    return bool(_RESULT_HEADING.fullmatch(words(cell)))


def heads_results(cell: str) -> bool:
    return is_result_heading(cell) or is_ct_heading(cell)


def are_pool_names(names: list[str]) -> bool:
    """Whether each name is like "Pool 3"."""
    return bool(names) and all(words(name).startswith("pool") for name in names)


def are_sample_names(names: list[str]) -> bool:
    """Whether each name is like "sample_3"."""
    return bool(names) and all(re.match(_SAMPLE, words(name)) for name in names)


def sample_columns(cells: list[str]) -> list[int]:
    """The columns headed as samples. "Sample" outranks a bare "Name" or "ID"."""
    columns = [column for column, cell in enumerate(cells) if is_sample_heading(cell)]
    return [column for column in columns if are_sample_names([cells[column]])] or columns


def pool_columns(cells: list[str]) -> list[int]:
    return [column for column, cell in enumerate(cells) if is_pool_heading(cell)]


def named_columns(cells: list[str], heading: str) -> list[int]:
    return [column for column, cell in enumerate(cells) if words(cell) == words(heading)]
