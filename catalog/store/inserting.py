"""Bulk writing of tables."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from sqlalchemy import Connection, delete, insert

from catalog.store.models import Base

Row = dict[str, Any]

_BATCH = 5_000


def insert_rows(connection: Connection, model: type[Base], rows: Iterable[Row]) -> None:
    """Insert a stream of rows, a batch at a time."""
    statement = insert(Base.metadata.tables[model.__tablename__])
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        connection.execute(statement, batch)


def replace_rows(connection: Connection, model: type[Base], rows: Iterable[Row]) -> None:
    """Make these the table's only rows."""
    connection.execute(delete(model))
    insert_rows(connection, model, rows)
