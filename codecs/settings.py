"""The options of one run of reading or writing, and the warnings that it has given."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field

from fgraph.core.errors import FGraphWarning, LossError
from fgraph.core.limits import DEFAULT_LIMITS, Limits


@dataclass(frozen=True, kw_only=True)
class Settings:
    limits: Limits = DEFAULT_LIMITS
    lossy: bool = False
    any_genus: bool = False
    quiet: bool = False  # Only note the warnings in `warned`.
    warned: dict[str, str] = field(default_factory=dict)

    def warn(self, topic: str, message: str) -> None:
        """Warn, once per topic."""
        if topic not in self.warned:
            self.warned[topic] = message
            if not self.quiet:
                warnings.warn(message, FGraphWarning, stacklevel=2)

    def lose(self, graph: int, loss: str, keeper: str) -> None:
        """Refuse to change a graph's structure, unless the user has allowed it."""
        if not self.lossy:
            raise LossError(f"{loss}; write {keeper}, or allow the loss with --lossy", graph=graph)
