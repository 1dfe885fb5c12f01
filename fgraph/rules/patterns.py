"""Regular expressions that take linear time whatever they say, through RE2."""

from __future__ import annotations

import re
from collections.abc import Callable

from fgraph.core.messages import InvalidError, printable

# To RE2 these are ASCII, where XML Schema and Python have all of Unicode.
_CLASSES = {"d": r"\p{Nd}", "w": r"\p{L}\p{M}\p{N}_"}
_TOKEN = re.compile(r"\\.|\[:\^?[a-z]+:\]|\[\^?\]?|.", re.DOTALL)


def matcher(pattern: str) -> Callable[[str], bool]:
    r"""Return a test of whether a whole text matches.

    >>> list(map(matcher(r"\w+-[\d.]+"), ["Zürich-1.5", "Zürich-1.5!"]))
    [True, False]
    """
    import re2  # Few programs have a pattern, so the rest do not wait.

    options = re2.Options()
    options.log_errors, options.never_capture = False, True
    try:
        compiled = re2.compile(_as_bytes(_with_unicode_classes(pattern)), options)
    except re2.error as error:
        cause = error.args[0]
        raise InvalidError(
            printable(cause.decode(errors="replace") if type(cause) is bytes else cause)
        ) from None
    return lambda text: compiled.fullmatch(_as_bytes(text)) is not None


def _as_bytes(text: str) -> bytes:
    return text.encode(errors="replace")


def _with_unicode_classes(pattern: str) -> str:
    parts, is_in_set = list[str](), False
    for token in _TOKEN.findall(pattern):
        members = _CLASSES.get(token[1].lower()) if token.startswith("\\") and token[1:] else None
        if members and not is_in_set:
            token = f"[{'^' * token[1].isupper()}{members}]"
        elif members and token[1].islower():
            token = members
        elif members:
            raise InvalidError(f"{token} cannot stand inside [ ]")
        elif token.startswith("[") and not token.startswith("[:"):
            if is_in_set and parts[-1] == "-":
                raise InvalidError("one set cannot be subtracted from another")
            is_in_set = not (is_in_set and token.endswith("]"))
        elif token == "]":
            is_in_set = False
        parts.append(token)
    return "".join(parts)
