"""The example queries, which stand once, in the manual."""

import re
from typing import NamedTuple

from catalog.resources import site_folder

_EXAMPLE = re.compile(r"^### (.+)\n(?:(?!#|```).*\n)*```sql\n((?s:.*?))\n```", re.MULTILINE)


class Example(NamedTuple):
    title: str
    sql: str


def example_queries() -> list[Example]:
    """Each SQL listing of queries.md, under its heading."""
    text = (site_folder() / "docs" / "queries.md").read_text(encoding="utf-8")
    return [Example(*found) for found in _EXAMPLE.findall(text)]
