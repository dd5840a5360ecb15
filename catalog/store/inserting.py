"""Bulk writing of tables."""

from collections.abc import Iterable
from itertools import islice, product
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection, delete, insert

from catalog.store.models import Base, ExactCount

Row = dict[str, Any]

_BATCH = 5_000


def insert_rows(connection: Connection, model: type[Base], rows: Iterable[Row]) -> None:
    """Insert a stream of rows, a batch at a time. Each row has all the table's columns."""
    table = Base.metadata.tables[model.__tablename__]
    statement = str(insert(table).compile(dialect=connection.dialect))
    values = itemgetter(*table.columns.keys())
    counts = [column.name for column in table.columns if isinstance(column.type, ExactCount)]
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        for name, row in product(counts, batch):
            row[name] = ExactCount.stored(row[name])
        # SQLAlchemy's own handling of parameters would take twice as long as SQLite's insert.
        connection.exec_driver_sql(statement, list(map(values, batch)))


def replace_rows(connection: Connection, model: type[Base], rows: Iterable[Row]) -> None:
    """Make these the table's only rows."""
    connection.execute(delete(model))
    insert_rows(connection, model, rows)
