"""A set of rules, checked and made ready from the plain data in which it is written."""

from __future__ import annotations

import dataclasses
import difflib
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from fractions import Fraction
from operator import ge, gt, le, lt
from typing import Any, Final, NamedTuple, NoReturn

from fgraph.core.messages import InvalidError, WrongTypeError, brief
from fgraph.core.values import NO_META, FrozenDict, freeze, token
from fgraph.rules import shapes
from fgraph.rules.field_types import TYPES, FieldType
from fgraph.rules.patterns import matcher

KINDS: Final = "nodes", "edges"
_SWITCHES = *shapes.CHECKS, "known_nodes"
_BOUNDS = {
    "minimum": (ge, "less than"),
    "maximum": (le, "more than"),
    "exclusiveMinimum": (gt, "not more than"),
    "exclusiveMaximum": (lt, "not less than"),
}
_LENGTHS = {"minLength": (ge, "shorter than"), "maxLength": (le, "longer than")}
_OF_FIELDS = "type", "required", "unique", "enum", "pattern", *_BOUNDS, *_LENGTHS


class Constraint(NamedTuple):
    """A constraint is a test of one value, and what is said of a value that fails it."""

    name: str
    holds_for: Callable[[Any], bool]
    fault: str


class FieldRule(NamedTuple):
    """The rules for one field of all nodes, or of all edges."""

    name: str  # As in a file of rules, such as "edges.km".
    kind: str  # "nodes" or "edges".
    field: str
    type: str
    is_required: bool
    is_unique: bool
    constraints: list[Constraint]


@dataclasses.dataclass(frozen=True)
class RuleSet:
    """A rule set is valid. `plain` has it as it is stored, with dates as text."""

    plain: Mapping[str, Any]
    fields: Collection[FieldRule] = dataclasses.field(compare=False)

    @staticmethod
    def of(rules: Any) -> RuleSet:
        """Check some rules, and raise `InvalidError` at the first that is mistyped."""
        if not isinstance(rules, Mapping):
            raise WrongTypeError(
                f"rules are a dict, or the path of a TOML file, not {brief(rules)}"
            )
        _check_names(rules, [*_SWITCHES, "max_removed", *KINDS], "")
        for name in rules.keys() & _SWITCHES:
            _expect(type(rules[name]) is bool, name, "true or false", rules[name])
        share = rules.get("max_removed", 1)
        is_share = type(share) in (int, float) and 0 <= share <= 1
        _expect(is_share, "max_removed", "a share from 0 to 1", share)
        plain = dict(rules) | {
            kind: _plain_fields(kind, rules[kind]) for kind in KINDS if kind in rules
        }
        fields = [
            _field_rule(kind, field, own)
            for kind in KINDS
            for field, own in plain.get(kind, {}).items()
        ]
        return RuleSet(freeze({name: x for name, x in plain.items() if x != {}}), fields)

    def __bool__(self) -> bool:
        return bool(self.plain)

    def has(self, switch: str) -> bool:
        return bool(self.plain.get(switch))

    @property
    def max_removed(self) -> float:
        return float(self.plain.get("max_removed", 1))

    @property
    def limits_changes(self) -> bool:
        """Whether any rule is about a change, and not about a graph."""
        return self.has("known_nodes") or self.max_removed < 1

    def with_weight_called(self, name: str | None) -> RuleSet:
        """Return rules in which that for a table's column of weights applies to the weights."""
        fields = [
            rule._replace(field="weight") if (rule.kind, rule.field) == ("edges", name) else rule
            for rule in self.fields
        ]
        return RuleSet(self.plain, fields)

    def types_of(self, kind: str) -> Mapping[str, str]:
        """Return the type of each field that has one."""
        own = (rule for rule in self.fields if rule.kind == kind and rule.type != "any")
        return FrozenDict({rule.field: rule.type for rule in own})


NO_RULES: Final = RuleSet(NO_META, ())


def _plain_fields(kind: str, fields: Any) -> dict[str, dict[str, Any]]:
    _expect(isinstance(fields, Mapping), kind, "a table with an entry for each field", fields)
    found = {}
    for field, own in fields.items():
        _expect(type(field) is str, kind, "a table of names", field)
        _expect(isinstance(own, Mapping), _path(kind, field), "a table of constraints", own)
        _check_names(own, _OF_FIELDS, f"{_path(kind, field)}.")
        found[field] = {name: _plain(value) for name, value in own.items()}
        if "type" not in own and (implied := _implied_type(own)):
            found[field] = {"type": implied, **found[field]}
    return found


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [x.isoformat() if isinstance(x, date | time) else x for x in value]
    return value.isoformat() if isinstance(value, date | time) else value


def _implied_type(own: Mapping[str, Any]) -> str | None:
    """Return the only type that the constraints of a field can be meant for, if there is one."""
    if own.keys() & {"pattern", *_LENGTHS}:
        return "string"
    listed = own["enum"] if isinstance(own.get("enum"), list | tuple) else ()
    names = {bool: "boolean", int: "number", float: "number", str: "string"}
    names |= {date: "date", time: "time", datetime: "datetime"}
    found = {names.get(type(x)) for x in (*listed, *(own[name] for name in own.keys() & _BOUNDS))}
    return found.pop() if len(found) == 1 else None


def _field_rule(kind: str, field: str, own: Mapping[str, Any]) -> FieldRule:
    path, type_name = _path(kind, field), own.get("type", "any")
    if not isinstance(type_name, str) or type_name not in TYPES:
        _refuse_name(f"{path}.type: there is no type {brief(type_name)}", type_name, TYPES)
    required, unique = (own.get(name, False) for name in ("required", "unique"))
    _expect(type(required) is bool, f"{path}.required", "true or false", required)
    _expect(type(unique) is bool, f"{path}.unique", "true or false", unique)
    constraints = [
        _constraint(f"{path}.{name}", name, value, type_name)
        for name, value in own.items()
        if name not in ("type", "required", "unique")
    ]
    return FieldRule(path, kind, field, type_name, required, unique, constraints)


def _constraint(path: str, name: str, given: Any, type_name: str) -> Constraint:
    kind = TYPES[type_name]
    applies = {"enum": True, "pattern": type_name == "string"}
    if not applies.get(name, kind.is_ordered if name in _BOUNDS else kind.has_length):
        raise InvalidError(f"{path} does not apply to the type {type_name}")
    if name == "enum":
        _expect(isinstance(given, list) and given, path, "a list of values", given)
        allowed = {identity(_value(path, each, kind)) for each in given}
        return Constraint(name, lambda x: identity(x) in allowed, f"not one of {brief(given)}")
    if name == "pattern":
        _expect(isinstance(given, str), path, "a regular expression", given)
        try:
            return Constraint(name, matcher(given), f"not of the pattern {brief(given)}")
        except InvalidError as error:
            raise InvalidError(f"{path}: {error}") from None
    if name in _LENGTHS:
        _expect(type(given) is int and given >= 0, path, "a whole number", given)
        fits, fault = _LENGTHS[name]
        return Constraint(name, lambda x: fits(len(x), given), f"{fault} {brief(given)}")
    bound, (is_within, fault) = _value(path, given, kind), _BOUNDS[name]
    return Constraint(name, lambda x: is_within(x, bound), f"{fault} {brief(given)}")


def _value(path: str, given: Any, kind: FieldType) -> Any:
    value = kind.read(given) if type(given) in (bool, int, float, str) else None
    _expect(value is not None and value == value, path, kind.noun, given)
    return value


def identity(value: Any) -> Any:
    """Return what is equal for equal values. 1 and 1.0 are, and 1 and True are not."""
    return (
        value
        if type(value) in (int, float, Decimal, Fraction, str, time, datetime)
        else token(freeze(value))
    )


def _path(kind: str, field: str) -> str:
    return f"{kind}.{field if field.isidentifier() else brief(field)}"


def _expect(condition: object, path: str, wanted: str, given: Any) -> None:
    if not condition:
        raise InvalidError(f"{path} must be {wanted}, not {brief(given)}")


def _check_names(given: Iterable[Any], known: Collection[str], prefix: str) -> None:
    for name in given:
        if name not in known:
            _refuse_name(
                f"there is no rule {prefix}{name if str(name).isidentifier() else brief(name)}",
                name,
                known,
            )


def _refuse_name(cause: str, name: Any, known: Collection[str]) -> NoReturn:
    by_lower = {each.lower(): each for each in known}
    wish = str(name).lower()[:100]
    near = [x for x in by_lower if x.startswith(wish)] or difflib.get_close_matches(
        wish, by_lower, 1, 0
    )
    raise InvalidError(f"{cause}; the nearest is {by_lower[near[0]]}, of {', '.join(known)}")
