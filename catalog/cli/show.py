"""`show`."""

import json
import shutil
import textwrap
from collections.abc import Iterator
from fractions import Fraction
from math import comb
from pathlib import Path

import click

from catalog.cli.absence import not_in_catalog
from catalog.cli.options import database_option, json_option
from catalog.designs.formats.limits import MAX_SIZE, MAX_SUBSETS, job_size
from catalog.designs.parameters import Parameters, parse_label
from catalog.errors import BadInput
from catalog.store.queries import Record, design_record
from catalog.store.reading import build_settings, open_catalog
from catalog.theorems.claims import Source

_MEANINGS = {
    "verified": "this build made the blocks and checked every t-subset",
    "constructible": "a recipe exists; the design is over the build's size budget",
    "cited": "the literature says that it exists; the catalog has no recipe",
    "open": "no source known to the catalog settles it",
}
_NAME_WIDTH = 14


@click.command()
@click.argument("label")
@database_option
@json_option
def show(label: str, database: Path, as_json: bool) -> None:
    """Describe a design: its counts, theorems and recipe.

    LABEL is written S2-5-206, 2-(206,{5,6},1) or S(2,{5,6},206).
    """
    parameters = parse_label(label)
    with open_catalog(database) as connection:
        record = design_record(connection, parameters.label)
        max_v = build_settings(connection).get("max_v")
    if max_v is None:
        raise BadInput(f"{database} has no designs yet; `catalog generate` fills it")
    if record is None:
        raise not_in_catalog(parameters, int(max_v))
    click.echo(json.dumps(record, indent=2) if as_json else "\n".join(_lines(parameters, record)))


def _lines(parameters: Parameters, record: Record) -> Iterator[str]:
    yield f"{parameters.label} = {parameters.notation}\n"
    for name, text in _facts(parameters, record):
        yield _wrapped(name.ljust(_NAME_WIDTH), text)
    if record["recipe"]:
        references: list[str] = []
        yield "\nRecipe"
        yield from _recipe_lines(record["recipe"], "  ", references, seen=[])
        yield "\nReferences"
        yield from (_wrapped(f"  [{number}] ", text) for number, text in enumerate(references, 1))


def _facts(parameters: Parameters, record: Record) -> Iterator[tuple[str, str]]:
    k = parameters.k
    small, large = record["small_blocks"], record["large_blocks"]
    yield "Status", f"{record['status']}: {_MEANINGS[record['status']]}"
    yield "Blocks", f"{record['blocks']:,}: {small:,} of size {k} and {large:,} of size {k + 1}"
    yield "In the paper", record["paper_status"]
    for source in record["sources"]:
        yield "", _source(source)
    if exception := record["exception"]:
        yield "Settled", exception["summary"]
    for erratum in record["errata"]:
        yield "Erratum", f"{erratum['place']}: {erratum['corrected']}"
    yield "Optimality", _optimality(record)
    if record["status"] == "verified":
        checked = [name for name in ("resolved", "cyclic") if record[f"{name}_checked"]]
        if checked:
            yield "Base design", f"checked to be {' and '.join(checked)}"
        yield "Download", f"{record['file']} ({record['text_bytes']:,} bytes unpacked)"
        yield "SHA-256", record["sha256"]
    if record["recipe"]:
        yield "Build it", _command(parameters, small, large)


def _command(parameters: Parameters, small_blocks: int, large_blocks: int) -> str:
    if comb(parameters.v, parameters.t) > MAX_SUBSETS:
        return f"not in practice: the verifier checks up to {MAX_SUBSETS:,} subsets, and this design has more"
    size = job_size(*parameters, small_blocks, large_blocks)
    return f"catalog blocks {parameters.label}" + (f" --max-size {size}" if size > MAX_SIZE else "")


def _source(source: Record) -> str:
    found = Source(source["theorem"], source["case_label"], source["parameters"])
    return f"{found.citation}: {found.parameters}"


def _optimality(record: Record) -> str:
    mean, bound = Fraction(record["mean_candidate_size"]), Fraction(record["levenshtein_bound"])
    relation = "equals" if mean == bound else "exceeds"
    basis = "checked from the blocks" if record["status"] == "verified" else "by the block counts"
    return (
        f"the mean candidate-set size, {mean}, {relation} Levenshtein's bound g_{record['t']}(b) = {bound} ({basis}). "
        "This says nothing of the number of tests in a pooling plan."
    )


def _recipe_lines(step: Record, indent: str, references: list[str], seen: list[Record]) -> Iterator[str]:
    """The tree below `step`. Citations are numbered in `references`, and a step that recurs is explained once."""
    if step in seen:
        yield f"{indent}- {step['gives']}: as above"
        return
    seen.append(step)
    references.extend(citation for citation in step["references"] if citation not in references)
    numbers = ", ".join(str(references.index(citation) + 1) for citation in step["references"])
    yield _wrapped(f"{indent}- ", f"{step['gives']}: {step['title']} [{numbers}]. {step['text']}")
    for ingredient in step["ingredients"]:
        yield from _recipe_lines(ingredient, indent + "  ", references, seen)


def _wrapped(prefix: str, text: str) -> str:
    width = min(max(shutil.get_terminal_size((100, 24)).columns, len(prefix) + 40), 120)
    indent = " " * len(prefix)
    return textwrap.fill(
        text, width, initial_indent=prefix, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
