"""XML as a stream of events, within the limits. Entities are refused."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from xml.parsers import expat

from fgraph.codecs.documents.budget import Budget
from fgraph.codecs.streams import Source
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, LimitError, Option, brief, check_limit

_LONGEST_TAG = 1 << 22
_INVALID_TOKEN = expat.errors.codes[expat.errors.XML_ERROR_INVALID_TOKEN]


def root_signature(name: bytes) -> bytes:
    """A pattern for the start of a document with this root element."""
    return rb"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*+>)*+<(\w+:)?%s\b" % name


def required(fields: dict[str, str], name: str) -> str:
    if name not in fields:
        raise FormatError(f"an element lacks its {name}")
    return fields[name]


class XmlReader(ABC):
    """A subclass puts each graph in `finished`."""

    def __init__(self, source: Source) -> None:
        self.source, self.settings, self.budget = source, source.settings, Budget(source)
        self.finished: list[Listing] = []
        self.text: list[str] = []

        is_recoded = source.recode_as_utf8()
        if not is_recoded and self.settings.encoding:
            source.recode(self.settings.encoding)
            is_recoded = True
        self.parser = parser = expat.ParserCreate("utf-8" if is_recoded else None)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = _refuse_entity

    @abstractmethod
    def start(self, name: str, fields: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, name: str) -> None: ...

    def listings(self) -> Iterator[Listing]:
        source, parser = self.source, self.parser
        while source.peek(1) and source.data[:1].isspace():
            source.skip(len(source.data) - len(source.data.lstrip()))
        start = mark = source.offset
        while True:
            line, items = parser.CurrentLineNumber, self.budget.items
            check_limit(self.settings.limits, "max_record_bytes", source.offset - mark, line=line)
            # Expat scans an unfinished tag again with every block, which takes quadratic time.
            if source.offset - start - parser.CurrentByteIndex > _LONGEST_TAG:
                raise LimitError("a tag or comment is past the fixed limit of 4 MiB", line=line)
            source.peek(1)
            block = bytes(source.data)
            source.skip(len(block))
            failure = self._parse(block)
            if self.budget.items > items:
                mark = source.offset
            while self.finished:
                yield self.finished.pop(0)
            if failure:
                raise failure
            if not block:
                return

    def _parse(self, block: bytes) -> FormatError | None:
        try:
            self.budget.charge_tokens(block.count(b"<"))
            self.parser.Parse(block, not block)
        except FormatError as error:
            return error.at(line=self.parser.CurrentLineNumber)
        except expat.ExpatError as error:
            may_be_encoding = error.code == _INVALID_TOKEN and not block.isascii()
            hint = f"; if it is not UTF-8, see {Option('encoding')}" if may_be_encoding else ""
            cause = f"not valid XML: {expat.ErrorString(error.code)}{hint}"
            return FormatError(cause, line=error.lineno)
        except (LookupError, ValueError) as error:
            cause = f"cannot read its declared encoding ({error})"
            return FormatError(f"{cause}; see {Option('encoding')}")
        return None


def _refuse_entity(name: str, *_: object) -> None:
    raise FormatError(f"the entity {brief(name)} is refused: entities are not supported")
