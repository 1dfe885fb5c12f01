"""What a drawing of a diff has to say in words, because no node or edge shows it."""

from __future__ import annotations

from typing import NamedTuple

from fgraph.core.messages import counted
from fgraph.core.values import Label
from fgraph.drawing.lettering import old_to_new, text_of
from fgraph.drawing.looks import caption_of
from fgraph.drawing.pages import Json, transitions


class Summary(NamedTuple):
    sides: tuple[str, str] | None  # The names of the old and the new version.
    meta: tuple[Label, Label] | None
    changes: int  # Of nodes and edges.
    unseen: int  # Those of them that lie outside the neighbourhood that is drawn.
    is_whole: bool  # Whether what has not changed is drawn too.

    @property
    def title(self) -> str:
        return old_to_new(*self.sides) if self.sides else "Changes"

    @property
    def note(self) -> str:
        """The words that stand for the graph, if there is nothing to draw."""
        return "only meta changed" if self.meta else "no changes"

    def footer(self, *, is_drawn: bool) -> str:
        """Return the line below a picture."""
        parts = [
            f"meta {caption_of(name)}: {old_to_new(*(caption_of(x) or '(none)' for x in values))}"
            for name, *values in self._meta_changes()
        ]
        if self.unseen:
            parts.append(self._elsewhere)
        return "; ".join(parts) or ("no changes" if is_drawn and not self.changes else "")

    def json(self) -> Json:
        remarks = [f"There {'is' if self.unseen == 1 else 'are'} {self._elsewhere}."]
        if not self.unseen:
            remarks = [] if self.is_whole or not self.changes else ["Only what changed is drawn."]
        return {
            "sides": self.sides and list(map(text_of, self.sides)),
            "meta": self._meta_changes(),
            "isEmpty": not (self.changes or self.meta),
            "remarks": remarks,
        }

    @property
    def _elsewhere(self) -> str:
        return f"{counted(self.unseen, 'change')} outside this neighbourhood"

    def _meta_changes(self) -> list[tuple[str, str, str]]:
        return transitions(*self.meta) if self.meta else []
