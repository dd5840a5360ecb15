"""Opening a catalog. Lookups use `sqlite3` alone, since importing SQLAlchemy would take longer than they do."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from catalog.errors import BadInput

APPLICATION_ID = 0x5374_6E72  # "Stnr"
FORMATS = ("0001",)  # The Alembic revisions, oldest first.


@contextmanager
def open_catalog(path: Path) -> Iterator[sqlite3.Connection]:
    """A read-only connection whose rows can be indexed by column name."""
    if not path.exists():
        raise BadInput(f"there is no catalog at {path}; `catalog generate` makes one")
    with database_errors(path), closing(connect(path, "ro")) as connection:
        check_format(connection, path)
        connection.row_factory = sqlite3.Row
        yield connection


def connect(path: Path, mode: str, timeout: float = 5.0) -> sqlite3.Connection:
    """A connection without implicit transactions. `mode` is SQLite's: "ro", "rw" or "rwc"."""
    if path.is_dir():
        raise BadInput(f"{path} is a folder, not a database file")
    return sqlite3.connect(f"{path.resolve().as_uri()}?mode={mode}", uri=True, isolation_level=None, timeout=timeout)


def check_format(connection: sqlite3.Connection, path: Path) -> None:
    """Refuse a file that is not a catalog, or that a later release wrote."""
    try:
        (application,) = connection.execute("PRAGMA application_id").fetchone()
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_NOTADB:
            raise
        application = None
    if application != APPLICATION_ID:
        raise BadInput(f"{path} is not a Steiner catalog database; it was left as it is")
    (revision,) = connection.execute("SELECT max(version_num) FROM alembic_version").fetchone()
    if revision not in FORMATS:
        raise BadInput(
            f"{path} has format {revision}, newer than this release knows ({FORMATS[-1]}); upgrade steiner-catalog"
        )


@contextmanager
def database_errors(path: Path) -> Iterator[None]:
    """Report SQLite's failures (a damaged file, a lock, a full disk) as one line that names the file."""
    try:
        yield
    except sqlite3.Error as error:
        raise BadInput(f"{path}: {error}") from error


def build_settings(connection: sqlite3.Connection) -> dict[str, str]:
    """The settings of the build that wrote the catalog."""
    return dict(map(tuple, connection.execute("SELECT name, value FROM build_settings")))
