"""`verify`."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from catalog.cli.options import WholeNumber, json_option
from catalog.designs.formats.limits import MAX_FILE_BYTES
from catalog.errors import BadInput, NegativeAnswer
from catalog.progress import activity

if TYPE_CHECKING:
    from catalog.designs.formats.block_file import BlockFile
    from catalog.designs.formats.checking import Verdict

_LARGEST_T = 100


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--t", type=WholeNumber(1, _LARGEST_T), help="The size of the subsets; needed unless the file states it.")
@click.option("--v", type=WholeNumber(1, 10**9), help="The number of points.  [default: from the file]")
@click.option("--max-bytes", type=WholeNumber(1), default=MAX_FILE_BYTES, help="Refuse a file that unpacks to more.")
@json_option
def verify(file: Path, t: int | None, v: int | None, max_bytes: int, as_json: bool) -> None:
    """Check that each t-subset lies in exactly one block.

    FILE has any of the formats that `blocks` writes, packed or not, or is ordinary text; - is standard input.
    """
    from catalog.designs.formats.checking import check_file

    with activity("Reading"):
        content = _read(file, v, max_bytes)
    t = t or content.t
    if t is None or t > _LARGEST_T:
        raise BadInput("give the size of the subsets to check with --t, as in --t 2")
    with activity("Verifying"):
        verdict = check_file(content, t, v)
    if min(verdict.block_sizes) < t:
        content.notes.append(f"blocks with fewer than {t} points hold no {t}-subset, and do not affect the answer")
    if as_json:
        facts = {"valid": not verdict.witness, "blocks": sum(verdict.block_sizes.values()), **asdict(verdict)}
        click.echo(json.dumps({**facts, "format": content.format_name, "notes": content.notes}))
    else:
        click.echo("\n".join(_lines(verdict, content)))
    if verdict.witness:
        raise click.exceptions.Exit(NegativeAnswer.exit_code)


def _read(file: Path, v: int | None, max_bytes: int) -> BlockFile:
    from catalog.designs.formats.readers import read_block_file

    if file == Path("-"):
        return read_block_file(sys.stdin.buffer, "standard input", v, max_bytes)
    with file.open("rb") as stream:
        return read_block_file(stream, str(file), v, max_bytes)


def _lines(verdict: Verdict, content: BlockFile) -> Iterator[str]:
    t, v, sizes = verdict.t, verdict.v, verdict.block_sizes
    if verdict.witness:
        yield f"No: {verdict.witness.message}."
    else:
        listed = ",".join(map(str, sizes))
        name = f"S({t},{listed if len(sizes) == 1 else '{' + listed + '}'},{v})"
        yield f"Yes: an {name}. Every {t}-subset of the points lies in exactly one block."
    yield f"Points: {v:,}, numbered from {verdict.first}."
    yield f"Blocks: {sum(sizes.values()):,} ({', '.join(f'{n:,} of size {size}' for size, n in sizes.items())})."
    if verdict.classes:
        yield f"Resolution: {verdict.classes:,} parallel classes, checked."
    elif verdict.subdesign:
        yield f"Subdesign: {'one parallel class' if t == 2 else f'each {t - 1}-subset covered once'}, checked."
    yield from (f"Note: {note}." for note in content.notes)
