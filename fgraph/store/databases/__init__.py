"""Where a store's tables are kept: in an SQLite file, or on a PostgreSQL server."""

from fgraph.core.messages import MissingExtraError
from fgraph.store.databases.database import (
    VERSION,
    VERSION_WITH_RULES,
    DamageError,
    Database,
    Row,
    marks,
)
from fgraph.store.databases.locations import Location, Place
from fgraph.store.databases.sqlite import SQLite

__all__ = [
    "VERSION",
    "VERSION_WITH_RULES",
    "DamageError",
    "Database",
    "Location",
    "Place",
    "Row",
    "marks",
    "opened",
]


def opened(location: Location, create: bool) -> Database:
    if not location.is_url:
        return SQLite(location, create)
    try:
        from fgraph.store.databases.postgres import PostgreSQL
    except ImportError:
        advice = 'this needs psycopg: install fgraph with the extra "postgres"'
        raise MissingExtraError(f"{location.name}: {advice}") from None
    return PostgreSQL(location, create)
