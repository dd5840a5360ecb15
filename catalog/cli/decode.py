"""`catalog decode`."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from catalog.cli.laboratory_options import reading_options, remarks, share_option
from catalog.cli.options import json_option
from catalog.screening.files.options import RESULT_OPTIONS, TABLE_OPTIONS
from catalog.screening.wording import probability_text

if TYPE_CHECKING:
    from catalog.screening.calling import Findings

# As in catalog.screening.files.pool_sheets, which would make --help wait for NumPy.
LAYOUTS = ("samples-in-rows", "pools-in-rows", "pairs", "pools-of-sample", "samples-of-pool", "blocks")
_FILE = click.Path(path_type=Path)


@click.command()
@click.argument("design_file", type=_FILE)
@click.option("--positive", metavar="LIST", multiple=True, help="The positive pools, as 1,3,4; or 'none'.")
@click.option("--results", type=_FILE, multiple=True, help="The pools' results; repeat it for more plates or runs.")
@click.option("--retests", type=_FILE, multiple=True, help="Stage 2: the retests' results; it may be repeated.")
@click.option("--ct-cutoff", type=float, metavar="CT", help="A Ct at or below this is positive.")
@click.option("--retest-ct-cutoff", type=float, metavar="CT", help="The cut-off for the retests, if it is another.")
@click.option("--column", metavar="HEADING", help="The column that holds the results.")
@click.option("--retest-column", metavar="HEADING", help="The column that holds the retests' results.")
@click.option("--control", metavar="NAME", multiple=True, help="A name or well to pass over, as an unchecked control.")
@click.option("--positive-control", metavar="NAME", multiple=True, help="A name or well that must amplify.")
@click.option("--negative-control", metavar="NAME", multiple=True, help="A name or well that must not amplify.")
@click.option("--target", metavar="NAME", multiple=True, help="The target or dye that is screened for.")
@click.option(
    "--internal-control",
    metavar="NAME",
    multiple=True,
    help="The target that must amplify for a negative to count; or 'none'.",
)
@share_option("sensitivity", "For tests that err: that of one test, if it is not the plan's.")
@share_option("specificity", "For tests that err: that of one test, if it is not the plan's.")
@click.option("--prevalence", metavar="P", help="For tests that err: the prevalence, if it is not the plan's.")
@click.option("--first-pool", type=click.IntRange(0, 1), help="Pool numbers count the pools in order from 0 or 1.")
@click.option("--layout", type=click.Choice(LAYOUTS), help="The layout of DESIGN_FILE, if its names do not say.")
@click.option("--edited", is_flag=True, help="Accept a sheet that was changed on purpose since its plan was written.")
@click.option("-o", "--output", metavar="DIR", type=_FILE, help="The folder for the calls and the retest sheet.")
@click.option("--replace", is_flag=True, help="Replace other calls in the folder. Filled sheets always stay.")
@reading_options(TABLE_OPTIONS | RESULT_OPTIONS)
@json_option
def decode(design_file: Path, positive: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Call each sample positive, negative or to be retested; with --retests, make the final calls.

    Options from --form to --ignore-word hold for the --results files, or for any one file as FILE=VALUE.
    """
    from catalog.api import decoding
    from catalog.screening.calling import ContradictoryResults, Findings

    with remarks() as note:
        try:
            pools = ",".join(positive) if positive else None
            calls = decoding.decode(design_file, positive=pools, note=note, **options).calls
        except ContradictoryResults as error:
            _print({"contradictory_pools": error.pools, "retest": error.retest}, as_json)
            raise
    if isinstance(calls, Findings):
        _print_findings(calls, as_json)
    else:
        _print(calls._asdict(), as_json)


def _print_findings(calls: "Findings", as_json: bool) -> None:
    if as_json:
        rounded = {name: float(f"{chance:.3g}") for name, chance in calls.probability.items()}
        click.echo(json.dumps(vars(calls) | {"probability": rounded}))
        return
    twice = set(calls.twice)

    def weighed(names: list[str]) -> list[str]:
        return [
            f"{name}  (probability {probability_text(calls.probability[name])}{', test twice' * (name in twice)})"
            for name in names
        ]

    lists = {"negative": calls.negative, "positive": weighed(calls.positive), "retest": weighed(calls.retest)}
    _print(lists | {"pools_that_look_wrong": calls.doubtful_pools}, as_json)
    if calls.retest:
        click.echo("The retests may still change the calls of other samples.")


def _print(lists: Mapping[str, list[str]], as_json: bool) -> None:
    click.echo(json.dumps(lists) if as_json else "\n".join(_lines(lists)))


def _lines(lists: Mapping[str, list[str]]) -> Iterator[str]:
    # The long list goes first, so that the short ones stay on the screen.
    for kind in sorted(lists, key=lambda kind: kind != "negative"):
        yield f"{kind.replace('_', ' ').capitalize()} ({len(lists[kind]):,})"
        yield from (f"  {name}" for name in lists[kind])
