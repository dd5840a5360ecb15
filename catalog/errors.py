"""Errors that users see as one line, each with its exit code."""


class CatalogError(Exception):
    """A failure whose message is the whole explanation."""

    exit_code = 2


class BadInput(CatalogError):
    """An argument or a file that cannot be used."""


class NegativeAnswer(CatalogError):
    """The question was sound and the answer is no: not a design, no recipe, contradictory results."""

    exit_code = 1
