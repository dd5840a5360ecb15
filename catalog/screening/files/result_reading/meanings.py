"""What a column of results means: words, 0s and 1s, or cycle thresholds."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from catalog.errors import BadInput
from catalog.screening.files import headings
from catalog.screening.files.spreadsheet_text import unguard
from catalog.screening.wording import quoted

# Without a cut-off, a later Ct is refused: laboratories disagree on what it means.
CLEAR_CT = 35.0
# No qPCR run gives a Ct outside this range, so such a number is something else.
CT_RANGE = (5.0, 60.0)

NOT_A_NUMBER = {"nan", "n. def.", "n/a", "na", "-"}
NO_CT = "No Ct"

_KINDS = {
    "positive": r"positive?|pos|detected|reactive|presence|present",
    "negative": r"negative?|neg|not detected|undetected|non ?reactive|absence|absent",
    "plus": r"\+",
    "minus": r"[-−–]",
    # These answer the column's heading, so they mean nothing under a heading that is not understood.
    "yes": r"yes|true",
    "no": r"no|false",
    "on": r"y|x|checked|wahr|vrai|verdadero",
    "off": r"n|unchecked|falsch|faux|falso",
    "passed": r"(?:(?:ipc|ic|qc) )?(?:ok|pass(?:ed)?|valid|succe(?:ss|eded))|completed?|done|final|amp",
    "no ct": r"no c[tqp]|noct|no amp(?:lification)?",
    "undetermined": r"undet(?:ermined)?",
    "inconclusive": r"inconclusive|indeterminate|equivocal|invalid|borderline|error|pending|repeat|unconfirmed"
    r"|uncertain|inhibited|omitted|aborted|no call|(?:(?:ipc|ic|qc|control) )?fail(?:ed|ure)?",
    "bound": r"> ?[0-9]+(?:[.,][0-9]*)?",
    "number": r"[0-9]+(?:[.,][0-9]*)?(?:e[-+]?[0-9]{1,2})?",
}
_OWN_WORD = re.compile(r"(?![#=]|.*(?:\bpos\b|positive|\+))\D*|-\d+|6[1-9]|[7-9]\d|\d{3,}")
_VERDICTS = {"positive": True, "plus": True, "negative": False, "minus": False}
_TRUTHS = {"yes": True, "on": True, "1": True, "no": False, "off": False, "0": False}


def _plain(cell: str) -> str:
    # Punctuation stays, so that "positive?" and ">40" are not taken for what they resemble.
    text = unicodedata.normalize("NFKC", unguard(cell)).casefold()
    return " ".join(re.sub(r"(?<=[a-z])[-_](?=[a-z])|(?<=[a-z])\.$|^\(\+\)(?= pos)|^\(-\)(?= neg)", " ", text).split())


kind = headings.vocabulary(_KINDS, _plain)


def is_reading(cell: str) -> bool:
    """Whether a cell is a result of some kind, usable or not, and so not a heading."""
    return kind(cell) not in {None, "passed", "on", "off"}


def says_no_ct(cell: str) -> bool:
    return kind(cell) in {"no ct", "undetermined"}


def says_negative(cell: str) -> bool:
    return False in {verdict_of(cell), truth_of(cell)} and kind(cell) != "off"


def could_be_own_word(cell: str) -> bool:
    """A mark without digits, or a whole number that is no Ct. Never a spreadsheet's error, nor a doubtful positive."""
    return kind(cell) in {None, "on", "off", "minus", "number"} and bool(_OWN_WORD.fullmatch(spelling(cell)))


def verdict_of(cell: str) -> bool | None:
    """What a word such as "detected", or a sign, says."""
    return _VERDICTS.get(kind(cell) or "")


def truth_of(cell: str) -> bool | None:
    """What a cell in a column of true and false says."""
    return _TRUTHS.get(kind(cell) or "", _TRUTHS.get(cell))


def is_amplified(cell: str, ct_cutoff: float | None) -> bool:
    """Whether a control, or a target that is not screened for, gave a signal in time."""
    if (ct := number_in(cell)) is not None:
        return 0 < ct <= (ct_cutoff or CT_RANGE[1])
    return kind(cell) in {"positive", "plus", "yes", "on", "passed"}


@lru_cache(maxsize=1 << 12)
def number_in(cell: str) -> float | None:
    return float(_plain(cell).replace(",", ".")) if kind(cell) == "number" else None


def check_cutoff(ct_cutoff: float | None) -> None:
    if ct_cutoff is not None and not CT_RANGE[0] <= ct_cutoff <= CT_RANGE[1]:
        raise BadInput(f"the Ct cut-off must be from {CT_RANGE[0]:g} to {CT_RANGE[1]:g}, not {ct_cutoff:g}")


def is_ct(cell: str) -> bool:
    return CT_RANGE[0] <= (number_in(cell) or 0) <= CT_RANGE[1]


def is_answer(cell: str) -> bool:
    return kind(cell) in {"yes", "no"} or number_in(cell) in {0, 1}


def is_past(cell: str, ct_cutoff: float | None) -> bool:
    """Whether a cell such as ">40" is sure to be negative."""
    bound = number_in(cell[1:]) if cell.startswith(">") else None
    return bound is not None and ct_cutoff is not None and bound >= ct_cutoff


def spelling(cell: str) -> str:
    """The same for "-1" and "-1.00", as for "NaN" and "nan"."""
    return re.sub(r"(?<=\d)[.,]0*$", "", _plain(cell))


def are_cts(cells: Sequence[str], heading: str, ct_cutoff: float | None) -> bool:
    """Whether a column's numbers are Ct values, and not 0s and 1s. Words such as "positive" mean the same in either."""
    kinds, role = {kind(cell) for cell in cells if is_reading(cell)} - {"inconclusive"}, headings.role(heading)
    only_ct_cells = kinds <= ({"undetermined"} if role in headings.VERDICTS else {"undetermined", "number"})
    return role in headings.CTS or "no ct" in kinds or bool(ct_cutoff and (only_ct_cells or any(map(is_ct, cells))))


def result_of(cell: str, ct_cutoff: float | None, *, among_cts: bool, among_words: bool) -> bool | str:
    """Whether a cell is positive; or, if it is no result, what it is."""
    own = kind(cell)
    if own in {"positive", "negative"}:
        return own == "positive"
    if not cell or own == "inconclusive":
        return quoted(cell) if cell else "blank"
    if not among_cts:
        if own in {"plus", "minus"} or is_answer(cell):
            return is_amplified(cell, None)
        hint = "; among Ct values, give --ct-cutoff" if own == "undetermined" else ""
        return f"{quoted(cell)}, which is not positive, negative, 0 or 1{hint}"
    if own == "undetermined" and among_words:
        return f"{quoted(cell)}, which may be inconclusive in a column that also says positive or negative"
    if says_no_ct(cell) or number_in(cell) == 0 or is_ct(cell):
        return is_amplified(cell, ct_cutoff or CLEAR_CT)
    hint = " and neither 'positive' nor 'negative'" if cell.isalpha() else ""
    hint += " (a column of 0s and 1s must be headed 'result')" if is_answer(cell) else ""
    return f"{quoted(cell)}, which is no Ct value{hint}"
