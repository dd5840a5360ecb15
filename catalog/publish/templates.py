"""The Jinja environment. assets/js/design/runtime.js gives the browser the same filters and functions."""

import re
from collections.abc import Hashable
from math import comb, log

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from catalog.resources import site_folder


def make_environment() -> Environment:
    """Templates escape all that they print, and fail on a name that they were not given."""
    environment = Environment(
        loader=FileSystemLoader(site_folder() / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(fill=str.format_map, grouped=_grouped, split=str.split, typeset=_typeset)
    environment.globals.update(binomial=comb, enrol=_enrol, log=log)
    return environment


def _grouped(count: int | str) -> str:
    return f"{int(count):,}"


def _typeset(text: str) -> Markup:
    """Plain text as HTML, with its exponents raised.

    >>> str(_typeset("q^e < 2^(e+1)"))
    'q<sup>e</sup> &lt; 2<sup>e+1</sup>'
    """
    return Markup(re.sub(r"\^(?:(\w+)|\(([^()]*)\))", r"<sup>\1\2</sup>", str(escape(text))))


def _enrol(listed: list[Hashable], item: Hashable) -> int:
    """The item's number in the list, from 1. A new item joins the end."""
    if item not in listed:
        listed.append(item)
    return listed.index(item) + 1
