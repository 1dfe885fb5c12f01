"""A store's path or URL. A URL's secrets are taken out here, and no other code prints them."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from typing import TypeAlias
from urllib.parse import unquote

from fgraph.core.messages import InvalidError, WrongTypeError, is_secret, without_secrets

Place: TypeAlias = str | os.PathLike[str]

_URL = re.compile(
    r"(?P<scheme>postgres(?:ql)?://)"
    r"(?:(?P<user>[^:/@?]*)(?::(?P<password>[^/@]*))?@)?"
    r"(?P<server>(?:\[[^]@]*\]|[^:/?@,[]*)(?::\d*)?(?:,[^/?@]*)?(?:/[^?@]*)?)"
    r"(?:\?(?P<query>\w+=[^&]*(?:&\w+=[^&]*)*&?)?)?"
)
_LIKE_URL = re.compile(
    r"(jdbc:)?postgres(ql)?(\+\w+)?:/|[\w+]{2,}:/+[^/]*:.*@", re.IGNORECASE | re.DOTALL
)
# libpq's other way to name a database. A folder may be called user=ada, so it takes more than that.
_LIKE_KEYWORDS = re.compile(
    r"(?i)(.*[\s;])?(dbname|host|hostaddr|service|(ssl)?password)\s*=", re.DOTALL
)


@dataclass(frozen=True)
class Location:
    """A location says where a store is, and keeps the secrets of a URL apart from its name.

    >>> Location.of("postgresql://ada:s3cret@db/maps?store=roads&sslmode=require").name
    'postgresql://ada@db/maps?store=roads&sslmode=require'
    """

    name: str  # As it was given, but for the secrets.
    server: str | None = None  # The URL for libpq, which is given the secrets apart.
    store: str = "fgraph"
    secrets: dict[str, str] = field(default_factory=dict, repr=False, compare=False)

    @staticmethod
    def of(place: Place | Location) -> Location:
        if isinstance(place, Location):
            return place
        if not isinstance(place, str | bytes | os.PathLike):
            raise WrongTypeError(f"expected a store's path or URL, not a {type(place).__name__}")
        name = os.fsdecode(place)
        if not _is_meant_for_a_server(name):
            return Location(name)
        name = name.strip()
        if not (name.isprintable() and (url := _URL.fullmatch(name))):
            raise InvalidError(  # With no word of it, since any part may be the password.
                "a store's URL is a str such as postgresql://user@host:5432/database?store=name; "
                "in a password, write @ as %40, / as %2F and & as %26; "
                "a file with a name like that must start with ./"
            )
        return _parsed(url)

    @property
    def is_url(self) -> bool:
        return self.server is not None

    @property
    def absolute(self) -> str:
        """A name that means the same in any working directory."""
        return self.name if self.is_url else os.path.abspath(self.name)


def _is_meant_for_a_server(name: str) -> bool:
    if _LIKE_URL.match(name.strip()):
        return True
    if os.path.lexists(name) or os.path.isdir(os.path.dirname(name)):
        return False
    return bool(_LIKE_KEYWORDS.match(name)) or without_secrets(name) != name


def _parsed(url: re.Match[str]) -> Location:
    start = url["scheme"] + (f"{url['user']}@" if url["user"] else "") + url["server"]
    options = dict(part.split("=", 1) for part in (url["query"] or "").split("&") if part)
    secrets = {"password": unquote(url["password"])} if url["password"] else {}
    secrets |= {name: unquote(options.pop(name)) for name in [*options] if is_secret(name)}

    def spelled() -> str:
        return start + "?" * bool(options) + "&".join(map("=".join, options.items()))

    name, store = spelled(), options.pop("store", Location.store)
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,40}", store):
        raise InvalidError(f"{name}: a store's name is up to 40 letters, digits, - and _")
    return Location(name, spelled(), store, secrets)
