"""The chance that one sample is positive."""

import re

from catalog.errors import BadInput

SMALLEST_PREVALENCE = 1e-12

_SPELLING = re.compile(r"(?P<number>[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?)\s*(?P<percent>%?)")


def check_prevalence(prevalence: float) -> None:
    """Refuse anything but a probability strictly between 0 and 1."""
    if not 0 < prevalence < 1:
        raise BadInput(f"the prevalence must be above 0 and below 1 (100%), not {prevalence:g}")
    if prevalence < SMALLEST_PREVALENCE:
        raise BadInput(f"the prevalence must be at least {SMALLEST_PREVALENCE:g}")


def parse_prevalence(text: str) -> float:
    """Read a fraction or a percentage.

    >>> parse_prevalence("1%"), parse_prevalence("0.01")
    (0.01, 0.01)
    """
    match = _SPELLING.fullmatch(text.strip().lower())
    if match is None:
        raise BadInput(f"cannot read the prevalence {text!r}: write it as 0.01 or 1%")
    number = float(match["number"].replace(",", "."))
    if not match["percent"] and 1 <= number < 100:
        raise BadInput(f"the prevalence {number:g} is not below 1; for a percentage add a % sign")
    # Rounding makes 0.7% and 0.007 the same float, and so the same plan.
    prevalence = float(f"{number / 100:.15g}") if match["percent"] else number
    check_prevalence(prevalence)
    return prevalence
