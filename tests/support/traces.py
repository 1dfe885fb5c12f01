"""Searching all that a store holds, as somebody with its file would."""


def traces(store, *names):
    """Return the names that stand in any object once it is decompressed, or in any other row."""
    history, database = store._history, store._database
    with database.transaction():
        digests = [digest for (digest,) in database.execute("SELECT hash FROM objects")]
        parts = list(history.objects.many(digests).values())
        parts += [data for (data,) in database.execute("SELECT data FROM commits")]
        parts += [
            repr(database.execute(f"SELECT * FROM {x}")).encode() for x in ("refs", "settings")
        ]
    return {name for name in names if any(name.encode() in part for part in parts)}
