"""Keeping a name as text in a CSV file that a spreadsheet may open and save.

CSV cannot mark a cell as text, so an apostrophe goes before a name that a spreadsheet would run or convert. The rule
that takes it off again is part of the pool sheet's format, and must never change.
"""

import re

_MONTHS = "jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]"
_MONTH = rf"(?:{_MONTHS})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
# Longer whole numbers are shown, and then saved, as 1.23457E+11.
_SAFE_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
_CONVERTED = re.compile(
    rf"true|false|(?=.*\d)(?:[\W\d]|(?<=[\d.])[et](?=[-+\d])|(?<=[\d ])[ap]m?$|{_MONTH})+", re.IGNORECASE
)
_OPENERS = tuple("=+-@#'\"＝＋－＠")


def guard(name: str) -> str:
    """The cell for a name.

    >>> guard("007"), guard("=A1"), guard("Zoë"), guard("12")
    ("'007", "'=A1", 'Zoë', '12')
    """
    at_risk = name.startswith(_OPENERS) or (_CONVERTED.fullmatch(name) and not _SAFE_NUMBER.fullmatch(name))
    return f"'{name}" if at_risk else name


def unguard(cell: str) -> str:
    """The name in a cell. The apostrophe of a plain name, such as 't Hooft, is part of it."""
    name = cell[1:]
    if not cell.startswith("'") or not name:
        return cell
    guarded = not name[0].isalpha() or any(map(str.isdigit, name)) or name.lower() in {"true", "false"}
    return name if guarded else cell
