"""Setting a branch's rules, which is a commit like any other."""

from __future__ import annotations

from fgraph.core.matching import Drift
from fgraph.rules import RuleSet
from fgraph.store.commits import Record
from fgraph.store.history import Description, NewCommit
from fgraph.store.write.gate import Gate, Move, Proposal
from fgraph.versions import Version, as_declared, doubts_about


def set_rules(gate: Gate, rules: RuleSet, description: Description, branch: str) -> Record:
    """Commit the head with other rules. If it is a table, its cells take the declared types."""
    history = gate.history
    description = description.with_defaults("Set the rules" if rules else "Remove the rules")

    def propose() -> Proposal:
        with history.database.transaction():
            is_first = not history.refs.all("branch")
            head = None if is_first else history.required_head(branch)
            old = history.version(head) if head else Version()
            warnings = doubts_about(rules, old)
            if head and history.rules(head) == rules:
                warnings.append(f"the rules of {branch} are unchanged")
        new = NewCommit(as_declared(old, rules), description, Drift.NONE, rules=rules)
        return Proposal([Move("branch", branch, head, new)], warnings=warnings)

    return gate.publish(propose).heads[0]
