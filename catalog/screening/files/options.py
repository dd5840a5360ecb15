"""The options that say how to read a laboratory's file. Detection only fills in those that are not given."""

import os
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from catalog.errors import BadInput, Choice, Question

File = str | os.PathLike[str]

MOST_CHOICES = 12
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\n"}

# Each option with its kind of value and its help. All take FILE=VALUE too, and then hold for that file alone.
TABLE_OPTIONS = {
    "form": ("FORM", "The table's form: rows, grid or layers; for results also across, vector or positives."),
    "separator": ("NAME", f"What parts the cells: {', '.join(SEPARATORS)}."),
    "table-width": ("COLUMNS", "The width of one table, where several stand side by side."),
    "header": ("LINE", "The line of the headings, or two lines as 1-2; or 'none'."),
    "lines": ("LIST", "The lines that hold data, as 5-40,44."),
    "name-column": ("COLUMN", "The column of names, by its heading or its number."),
    "well-column": ("COLUMN", "The column of wells; give it twice for their row and their column."),
    "plate-column": ("COLUMN", "The column of plates or racks; or 'title', for the line above each table."),
    "type-column": ("COLUMN", "A column that marks controls and empty wells."),
}
RESULT_OPTIONS = {
    "result-column": ("COLUMN", "A column of results, for one target or replicate."),
    "target-column": ("COLUMN", "The column of targets, then that of dyes; or 'title'."),
    "replicate-column": ("COLUMN", "The column that tells replicates apart, if the wells do not."),
    "status-column": ("COLUMN", "A column that can omit a row or mark it as invalid."),
    "no-amplification": ("CELL", "What the file writes for no amplification, such as -1 or 'blank'."),
    "amplification": ("CELL", "What the file writes for a positive, such as P."),
    "ignore-word": ("CELL", "A status or remark that does not spoil a result."),
}
MANIFEST_OPTIONS = {"control": ("NAME", "A name or well that holds a control, which is not pooled.")}


@dataclass(frozen=True)
class FileOptions:
    """How to open files: a text's encoding, the sheets to take, where remarks go, and the columns to pass over.

    `given` holds the options above as pairs, such as ("name-column", "Description"). Advice on one of several files
    puts `scope` before each value.
    """

    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    note: Callable[[str], None] = lambda remark: None
    ignored_columns: tuple[str, ...] = ()
    given: tuple[tuple[str, str], ...] = ()
    scope: str = ""

    def values(self, option: str) -> list[str]:
        return [value for name, value in self.given if name == option]

    def last(self, option: str) -> str | None:
        return next(reversed(self.values(option)), None)

    @property
    def names_columns(self) -> bool:
        return any(option.endswith("-column") for option, _ in self.given)

    def about(self, path: Path, main_files: Sequence[Path] = ()) -> "FileOptions":
        """The options of one file. Those that name no file hold for the `main_files`: the manifests, or the results."""

        def own(value: str, is_meant: bool) -> list[str]:
            file, _, rest = value.rpartition("=")
            if file and os.path.exists(file):  # noqa: PTH110, as Path.exists fails on a long name
                return [rest] if Path(file).resolve() == path.resolve() else []
            return [value] if is_meant else []

        given = [(option, value) for option, text in self.given for value in own(text, path in main_files)]
        ignored = tuple(value for text in self.ignored_columns for value in own(text, True))
        scope = "" if [*main_files] == [path] else f"{path}="
        return replace(self, given=tuple(given), ignored_columns=ignored, scope=scope)

    def choice(self, meaning: str, **answer: str | Sequence[str]) -> Choice:
        """An answer to a question about this file. `meaning` is a clause that can follow "if"."""
        arguments: list[str] = []
        for keyword, values in answer.items():
            option = keyword.replace("_", "-")
            scope = self.scope if option in {*TABLE_OPTIONS, *RESULT_OPTIONS, "ignore-column"} else ""
            arguments += (word for value in each(values) for word in (f"--{option}", scope + value))
        return Choice(meaning, tuple(arguments))


DEFAULT_OPTIONS = FileOptions()


def spelt_out(choices: Sequence[Choice]) -> str:
    return "; ".join(f"if {choice.meaning}, give {shlex.join(choice.arguments)}" for choice in choices)


def question(message: str, choices: Sequence[Choice]) -> Question:
    """A refusal that ends in its answers."""
    choices = choices[:MOST_CHOICES]
    return Question("; ".join(filter(None, (message, spelt_out(choices)))), choices)


def each(values: str | int | Sequence[str] | None) -> tuple[str, ...]:
    """The values of an option that may be repeated."""
    return () if values is None else (str(values),) if isinstance(values, str | int) else tuple(map(str, values))


def each_path(files: File | Sequence[File]) -> list[Path]:
    """The files of an argument that takes one or several."""
    return [Path(files)] if isinstance(files, str | os.PathLike) else list(map(Path, files))


def file_options(
    note: Callable[[str], None] | None = None, **keywords: str | int | Sequence[str] | None
) -> FileOptions:
    """From keywords that are named as the commands' options.

    >>> file_options(name_column="Description", sheet="Monday").given
    (('name-column', 'Description'),)
    """
    given = {keyword.replace("_", "-"): each(values) for keyword, values in keywords.items()}
    encoding, sheets, ignored = (given.pop(option, ()) for option in ("encoding", "sheet", "ignore-column"))
    if unknown := sorted(given.keys() - {*TABLE_OPTIONS, *RESULT_OPTIONS, *MANIFEST_OPTIONS}):
        raise BadInput(f"there is no option {unknown[0].replace('-', '_')!r}")
    pairs = tuple((option, value) for option, values in given.items() for value in values)
    return FileOptions(encoding[-1] if encoding else None, sheets, note or DEFAULT_OPTIONS.note, ignored, pairs)
