"""The Jinja environment. assets/js/design/runtime.js gives the browser the same filters and functions."""

from collections.abc import Hashable
from math import comb, log

from jinja2 import Environment, FileSystemLoader, StrictUndefined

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
    environment.filters.update(grouped=lambda count: f"{int(count):,}", fill=str.format_map, split=str.split)
    environment.globals.update(binomial=comb, enrol=_enrol, log=log)
    return environment


def _enrol(listed: list[Hashable], item: Hashable) -> int:
    """The item's number in the list, from 1. A new item joins the end."""
    if item not in listed:
        listed.append(item)
    return listed.index(item) + 1
