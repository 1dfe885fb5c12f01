"""Reading DOT, by recursive descent over its grammar. `dot_graph` has what it means."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from fgraph.codecs.documents.budget import Budget
from fgraph.codecs.documents.dot_graph import DotGraph, End, Row, Scope
from fgraph.codecs.documents.dot_text import bare_value, unescaped
from fgraph.codecs.documents.note import Note
from fgraph.codecs.documents.scanner import END, Scanner, unexpected
from fgraph.codecs.streams import Source
from fgraph.core.listing import Listing
from fgraph.core.messages import FormatError, brief, check_limit

# A letter is A to Z, an underscore, or anything beyond ASCII. Listing those takes re 15 ms, so
# each class says what it leaves out: these, and some of the digits, the point and the minus.
_SIGNS = r"\x00-,/:-@\[-^`{-\x7f"
_LETTER, _LETTER_OR_DIGIT = f"[^{_SIGNS}0-9.-]", f"[^{_SIGNS}.-]"
_TOKEN = re.compile(
    rf"""(?:[ \t\n\f\v]++ | //(?!\ fgraph\ \{{).*+ | \#.*+ | /\*(?:[^*]++|\*(?!/))*+\*/)*+(?:
        "(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
      | (?P<mark>->|--|[][{{}}=;,:+])
      | (?P<keyword>(?ai:node|edge|graph|digraph|subgraph|strict))(?!{_LETTER_OR_DIGIT})
      | (?P<bare>{_LETTER}{_LETTER_OR_DIGIT}*+ | -?(?>[0-9]++\.?[0-9]*+|\.[0-9]++)(?!\.|{_LETTER}))
      | <(?P<html>(?:[^<>]++|<(?:[^<>]++|<[^<>]*+>)*+>)*+)>
      | //\ fgraph\ (?P<note>.*+)
      | (?P<cut>["<]|/\*|\Z)
      | (?P<other>[^{_SIGNS}]++|.)
    )""",
    re.VERBOSE,
)
_IDS = "quoted", "bare", "html"
_LEXICAL = {'"': '"', "\n": "", "\\": "\\\\"}  # What a backslash and this make, in any string.
# Graphviz undoes escapes only in what it shows. Our own files have them in every string.
_OUR_LAYOUT = re.compile(
    r'(?:graph \{\n\}\n)*+(?:di)?graph \{\n  (?:// fgraph \{|graph \["'
    r'|"(?:[^"\\]|\\.)*+"(?:;\n| \+ "| \[(?:label=)?"))'
)


def read(source: Source) -> Iterator[Listing]:
    parser = _Parser(source)
    with parser.scanner.placing():
        parser.advance()
        while parser.kind != END:
            yield parser.whole_graph()
            parser.advance()
            parser.accept(";")


class _Parser:
    """`kind` and `text` are the token to come. The kind of a mark or a keyword is its text."""

    def __init__(self, source: Source) -> None:
        self.settings, self.budget = source.settings, Budget(source)
        self.scanner = Scanner(source, _TOKEN, self.budget)
        self.tokens = iter(self.scanner)
        self.is_ours = bool(_OUR_LAYOUT.match(self.scanner.text))
        self.kind = self.text = ""
        self.graph = DotGraph(False, False, self.settings.limits, self.budget)

    def advance(self) -> None:
        kind, self.text = next(self.tokens)
        self.kind = (
            self.text if kind == "mark" else self.text.lower() if kind == "keyword" else kind
        )

    def accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self.advance()
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise unexpected(self.kind, self.text, kind)

    def whole_graph(self) -> Listing:
        """Up to its closing brace, so that damage after it does not take it along."""
        strict = self.accept("strict")
        if self.kind not in ("graph", "digraph"):
            raise unexpected(self.kind, self.text, "graph or digraph")
        self.graph = DotGraph(self.kind == "digraph", strict, self.settings.limits, self.budget)
        self.advance()
        if self.kind in _IDS:
            self.id()
        self.statements(self.graph.root, 0)
        return self.graph.listing()

    def statements(self, scope: Scope, depth: int) -> None:
        self.expect("{")
        while self.kind != "}":
            if self.kind == ";":
                self.advance()
            elif self.kind in ("graph", "node", "edge"):
                defaults = scope.own[self.kind]
                self.advance()
                if self.kind != "[":
                    raise unexpected(self.kind, self.text, "[")
                defaults |= self.attributes()
            elif self.kind == "note":
                self.graph.note = Note.parse(self.text)
                self.advance()
            else:
                self.compound(scope, depth)

    def compound(self, scope: Scope, depth: int) -> None:
        """Nodes, a subgraph, a chain of edges between those, or one attribute of the graph."""
        first = self.id() if self.kind in _IDS else None
        if first is not None and self.accept("="):
            scope.own["graph"][first] = self.value(first)
            return
        operator = "->" if self.graph.directed else "--"
        chain = [self.ends(first, scope, depth)]
        while self.kind == operator:
            self.advance()
            chain.append(self.ends(self.id() if self.kind in _IDS else None, scope, depth))
        if self.kind in ("->", "--"):
            kind = "digraph" if self.graph.directed else "graph"
            raise FormatError(f"a {kind} joins its nodes with {operator}, not {self.kind}")
        given = self.attributes(first if len(chain) == 1 else None) if self.kind == "[" else {}
        for tails, heads in pairwise(chain):
            self.graph.join(tails, heads, given, scope)
        if given and len(chain) == 1 and first is not None:
            for name, _ in chain[0]:
                self.graph.nodes[name] |= given

    def ends(self, name: str | None, scope: Scope, depth: int) -> Collection[End]:
        """A list of nodes whose first name has been taken, or else a subgraph's nodes."""
        if name is None:
            return self.subgraph(scope, depth + 1)
        ends = []
        while True:
            self.graph.node(name, scope)
            ends.append((name, self.port() if self.kind == ":" else ""))
            if self.kind != ",":
                return ends
            self.advance()
            name = self.id()

    def port(self) -> str:
        self.advance()
        port = self.id()
        return f"{port}:{self.id()}" if self.accept(":") else port

    def subgraph(self, parent: Scope, depth: int) -> Collection[End]:
        if self.kind not in ("subgraph", "{"):
            raise self.no_id("a node, a subgraph or }")
        check_limit(self.settings.limits, "max_depth", depth)
        scope = Scope(parent)
        if self.accept("subgraph") and self.kind in _IDS:
            scope = parent.children.setdefault(name := self.id(), scope)
            if name.lower().startswith("cluster"):
                self.settings.warn(
                    "nesting", "clusters were flattened: their nodes and edges are kept"
                )
        self.statements(scope, depth)
        self.advance()
        self.budget.charge_tokens(len(scope.members) // 16)
        if parent.parent:
            parent.members |= scope.members
        return scope.members

    def attributes(self, node: str | None = None) -> Row:
        row = {}
        while self.accept("["):
            while self.kind != "]":
                is_bare, name = self.kind == "bare", self.id()
                self.expect("=")
                row[name] = value = self.value(name)
                # Our caption for a name with %. We put an attribute's name in quotes.
                if (
                    self.is_ours
                    and is_bare
                    and name == "label"
                    and value == node
                    and value[:1] == "%"
                ):
                    del row[name]
                if self.kind in (",", ";"):
                    self.advance()
            self.advance()
        if row.get("label") == "\\N" and not self.is_ours:  # It stands for the node's name.
            del row["label"]
        return row

    def value(self, name: str) -> Any:
        kind, text = self.kind, self.id()
        value = bare_value(text) if kind == "bare" else text
        if name == "weight" and isinstance(value, str):  # Graphviz takes it for a number.
            with suppress(ValueError):
                return bare_value(text) if text.isdecimal() else float(text)
        is_shown = kind == "quoted" and name.endswith("label")
        return unescaped(text) if is_shown and not self.is_ours else value

    def id(self) -> str:
        kind, text = self.kind, self.text
        if kind not in _IDS:
            raise self.no_id("a name or a value")
        self.advance()
        if kind != "quoted":
            return text
        if self.kind == "+":
            text = "".join([text, *self.continuation()])
        if "\\" in text:
            text = re.sub(r'\\(["\n\\])', lambda found: _LEXICAL[found[1]], text)
        return unescaped(text) if self.is_ours else text

    def continuation(self) -> Iterator[str]:
        while self.accept("+"):
            yield self.text
            if not self.accept("quoted"):
                raise unexpected(self.kind, self.text, "a quoted text after +")

    def no_id(self, wanted: str) -> FormatError:
        if self.kind == "other" and len(self.text) > 1:
            return FormatError(f"{brief(self.text)} is neither a number nor a name; quote it")
        return unexpected(self.kind, self.text, wanted)
