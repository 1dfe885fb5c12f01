"""Keeping the passwords and tokens of URLs out of messages."""

from __future__ import annotations

import re

_SECRET_NAME = re.compile(
    r"[\w.-]*(?:password|passwd|secret|token|signature|credential)[\w.-]*"
    r"|[\w.-]+[_-]key|(?:api|access|account)key|pwd|sig",
    re.IGNORECASE,
)
_USER_AND_PASSWORD = re.compile(r"(://+[^:/@\s]*):(?!\d+/)\S*@")  # Digits and a slash are a port.
_URL = re.compile(r"://\S+")
_OPTION = re.compile(r"(?<=[?&;])([\w.-]+)=[^&'\"]*")
_KEYWORD = re.compile(
    r"(?i)(\b(?:ssl)?password\s*=\s*|\bscram_\w+_key\s*=\s*)('(?:\\.|[^'\\])*'|[^\s&]+)"
)


def is_secret(option: str) -> bool:
    """Tell whether an option of a URL has a name that suggests a secret."""
    return len(option) < 100 and bool(_SECRET_NAME.fullmatch(option))


def without_secrets(text: str) -> str:
    """Return a text without the secrets of any URL or connection string that it quotes.

    >>> without_secrets("s3://ada:s3cret@b/g.pc?v=2&X-Amz-Signature=f00: not found")
    's3://ada@b/g.pc?v=2&X-Amz-Signature=... not found'
    >>> without_secrets("dbname=maps password='s3 cret'")
    'dbname=maps password=...'
    """

    def option(found: re.Match[str]) -> str:
        return f"{found[1]}=..." if is_secret(found[1]) else found[0]

    text = _USER_AND_PASSWORD.sub(r"\1@", text)
    text = _URL.sub(lambda url: _OPTION.sub(option, url[0]), text)
    return _KEYWORD.sub(r"\1...", text)
