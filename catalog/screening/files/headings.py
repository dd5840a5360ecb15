"""What the words at the head of a column, or in a name, say about it."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

Meaning = TypeVar("Meaning")

NAMES = ("sample", "id")
CTS = ("ct", "mean", "statistic")
VERDICTS = ("result", "state")
RESULTS = CTS + VERDICTS

_TAIL = r"s?(?: ?(?:id|name|number|num|no|nr|index|code|label|barcode|identifier)s?)?"
_SAMPLE = r"(?:sample|specimen|patient|subject|individual|item|clone)"
_LABEL = r"(?: ?(?:id|name|number|no|nr|code|label|barcode))?"
_SOURCE = r"(?:(?:source|src|from|location|well|tube|sample|plate|rack) ?)?"
_CT = r"\b(?:c ?[tqp]|crt|ctvalue|crossing ?point|cycle threshold|threshold cycle)s?\b"
_ROLES = {
    "sample": _SAMPLE + _TAIL,
    "id": r"(?:id|name|barcode|identifier|accession)s?",
    "pool": rf"(?:pool|group){_TAIL}",
    "tube": rf"(?:(?:sample|2d|matrix) ?)?(?:tube|vial|cryovial|bar ?code|accession|lab(?= ?(?:id|no))){_LABEL}",
    "well": rf"{_SOURCE}(?:well ?(?:position|pos|location)?|pos(?:ition)?|location ?(?:cell)?|slot|coordinates?)"
    + _LABEL,
    "row": rf"{_SOURCE}row(?: ?letter|{_LABEL})",
    "column": rf"{_SOURCE}col(?:umn)?{_LABEL}",
    "plate": rf"(?:(?:source|src|from|sample) ?)?(?:plate|rack|box){_LABEL}",
    "blank": r"(?:is ?)?(?:blank|empty)",
    "target": r"(?:target|detector|gene|assay)(?: ?name)?",
    "dye": r"fluor(?:ophore)?|reporter|dye|channel",
    "task": r"task|content|(?:sample |well )?type|role",
    "replicate": rf"(?:rep|replicate){_LABEL}|no|nr",
    "omit": r"omit(?:ted)?|excluded?|filtered|invalid|failed|flag(?:s|ged)?|badrox|nosignal|inhibition",
    "include": r"included?|use|(?:is )?valid|validity|qc(?: pass(?:ed)?)?",
    "curve": r"amp(?:lification)? status",
    "status": r"(?:well|qc|sample) status|(?:result )?quality issues?(?: s)?|failure|(?:well|sample|target) call",
    "remark": r"(?:well |ct )?(?:comment|note|remark)s?",
    "state": r"status",  # of the row, or else its result
    "result": r"(?:(?:test|pool|pcr|final|is) ?)?(?:results?|call|outcome|status|interpretation|positive|detected"
    r"|retest|value)(?: ?[1-9]| [dδ]?rn?)?",
    "mean": rf"(?:(?:mean|avg|average|rep) {_CT}|{_CT} (?:mean|avg|average))(?: value)?",
    # Such a column has Ct in its heading, but is computed from the Ct or is a setting.
    "statistic": rf"(?=.*{_CT}).*\b(?:mean|avg|average|median|sd|std|std?dev|dev|se|error|conf|confidence|comment"
    r"|status|type|cut ?off|rep(?= c[tq])|delta|δ+|(?<!cycle )threshold$)\b.*",
    "ct": rf"(?!no ).*{_CT}.*",
    # Numbers under these headings may look like Ct values, but are not.
    "quantity": r".*\b(?:vol|volume|ul|µl|ml|size|samples|count|age|day|date|time|temp|temperature|tm\d?|conc"
    r"|concentration|copies|quantity|sq|rq|rn|baseline|threshold|cutoff|cut off|intercept|slope|efficiency|score"
    r"|set point|mean|average|dilution|cycles?)\b.*",
}
_TITLES = {
    "raw data": r"amplification data|multicomponent(?: data)?|raw data|melt curve .*",
    "notes": r"read ?me|notes?|instructions|legend|about",
    # Beside its results, Design & Analysis writes its own verdicts on them, and what it computed from them.
    "verdicts": r"(?:target|well|sample) call",
    "summary": r"(?:replicate|technical|bio ?group|biological|rq|standard curve) .*|control status",
    "retests": r".*(?:retest|stage 2).*",
}
_WORD = re.compile(r"[^\W_]+")


@lru_cache(maxsize=1 << 12)
def words(text: str) -> str:
    """Lower-case words with single spaces: "Pool_No." gives "pool no". Applied Biosystems has a Cyrillic te in Ct."""
    return " ".join(_WORD.findall(text.casefold())).replace("т", "t")


def vocabulary(patterns: Mapping[Meaning, str], spell: Callable[[str], str] = words) -> Callable[[str], Meaning | None]:
    """A function that gives the first meaning whose pattern fits a text, once that is spelt plainly."""
    meanings, pattern = list(patterns), re.compile("|".join(f"({own})" for own in patterns.values()))

    @lru_cache(maxsize=1 << 12)
    def meaning(text: str) -> Meaning | None:
        match = pattern.fullmatch(spell(text))
        return meanings[match.lastindex - 1] if match and match.lastindex else None

    return meaning


role = vocabulary(_ROLES)
title_role = vocabulary(_TITLES)


def identity(name: str) -> str:
    """What makes two sample names the same: the same letters, however accents and spaces are encoded."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\u00a0", " ")


def shape(name: str) -> str:
    """The same for codes that differ only in their digits."""
    return re.sub(r"\d", "9", name)


def is_same(heading: str, other: str) -> bool:
    """Whether a user who types one means the other."""
    return words(heading) == words(other) if words(heading) else heading == other


def is_heading(cell: str) -> bool:
    """Whether a cell heads anything that a reader knows. "Pos" and "Positive" alone could as well be results."""
    return role(cell) not in {None, "quantity"} and words(cell) not in {"pos", "positive", "detected", "no", "nr"}


def header_score(cells: Sequence[str]) -> int:
    """How many known headings a row has. A row of data may have one or two by chance."""
    return sum(map(is_heading, set(cells)))


def is_counter(cell: str) -> bool:
    """Whether a heading, such as "Sample #", may stand above a running number."""
    return bool(re.search(r"(?:#|\b(?:no|nr|num|number|index)\.?|^id)$", cell.casefold()))


@lru_cache(maxsize=1 << 12)
def target_in(heading: str) -> str:
    """The target that a column of results is for. Columns of replicates have the same one, and ΔRn is none.

    >>> target_in("N1 Ct"), target_in("Ct (rep 2)"), target_in("Result 1"), target_in("Cq (dRn)")
    ('n1', '', '', '')
    """
    rest = re.sub(r"\b(?:test|rep|replicate) ?\d\b|^\s*(?:\d|[dδ]?rn?)$", " ", re.sub(_CT, " ", words(heading)))
    return "" if role(rest) in RESULTS else words(re.sub(r"\b(?:result|call|value)s?\b", " ", rest))


def noun_of(names: Sequence[str]) -> str | None:
    """What names say that they are, if all are like "Pool 3" or like "sample_3"."""
    stems = {"pool": "pool", "sample": _SAMPLE} if names else {}
    return next((noun for noun, stem in stems.items() if all(re.match(stem, words(name)) for name in names)), None)


def columns(cells: Sequence[str], *roles: str) -> list[int]:
    """The columns that have the first of these roles that any has."""
    return next(filter(None, ([n for n, cell in enumerate(cells) if role(cell) == own] for own in roles)), [])


def named_columns(cells: Sequence[str], heading: str) -> list[int]:
    return [column for column, cell in enumerate(cells) if is_same(cell, heading)]
