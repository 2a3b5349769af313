"""A value that FROM declares through a variable travels as the expression, not as FROM's value."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from zconf._config.editing.matching import says
from zconf._config.environment import Environment
from zconf._config.reading.variables import Filled, Unusable, fill_in
from zconf._core.diagnostics import Diagnostic, Place, error, warning
from zconf._core.text import quoted
from zconf._core.tree import Origin, Step, dotted
from zconf._engine.promotion.values import leaves, typed_like, value_at
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import Declaration, Value

Path = tuple[Step, ...]


class Expression(NamedTuple):
    path: Path
    value: Any  # what it comes to in TO; FROM's own value if that cannot be told
    text: Filled
    problems: list[Diagnostic]


def variables_in(node: Any) -> Iterator[Filled]:
    if isinstance(node, Filled):
        yield node
    elif isinstance(node, dict | list):
        for each in node.values() if isinstance(node, dict) else node:
            yield from variables_in(each)


def expressions_of(
    declared: Declaration | None, held: Value, target: Environment
) -> Iterator[Expression]:
    """Those whose value FROM's tenant still has. A name is what pairs two objects, so it stays."""
    if not declared:
        return
    for path, text in _standing(declared.origin, held):
        if path[0] not in declared.kind.identity:
            place, value = declared.origin.at(*path), value_at(held, path)
            problems = [
                _unset(name, f"{dotted(path)} of the {declared}", text, target, place)
                for name in text.names
                if name not in target.variables or isinstance(target.variables[name], Unusable)
            ]
            if not problems:
                filled = fill_in(text.expression, target.variables, place, [])
                value = typed_like(str(filled), value)
            yield Expression(path, value, text, problems)


def _standing(origin: Origin, held: Any, *path: Step) -> Iterator[tuple[Path, Filled]]:
    node = origin.node
    if isinstance(node, Filled) and says(node, held):
        yield path, node
    elif isinstance(node, dict) and isinstance(held, dict):
        for name in node:
            yield from _standing(origin.nearest([name]), held.get(name), *path, name)
    elif isinstance(node, list) and isinstance(held, list):
        for place, item in enumerate(held):  # an entry may have moved
            index = next((at for at, each in enumerate(node) if says(each, item)), None)
            if index is not None:
                yield from _standing(origin.nearest([index]), item, *path, place)


def _unset(name: str, subject: str, text: Filled, target: Environment, place: Place) -> Diagnostic:
    settings = target.origin.at().source.name
    return error(
        f"{subject} travels as {quoted(text.expression)}, but {target.name} has no value for the "
        f"variable {quoted(name)}.",
        f"Nothing was written. Set it under vars in {settings}.",
        place,
    )


def lapsed(declared: Declaration | None, patch: Value) -> Iterator[Diagnostic]:
    """What is copied as plain text, though FROM declares it through a variable."""
    for path, value in leaves(patch) if declared else ():
        assert declared
        text = value_at(declared.origin.node, path)
        is_plain = isinstance(value, str | int | Decimal) and not isinstance(value, Filled)
        if isinstance(text, Filled) and is_plain and not says(text, value):
            yield warning(
                f"{dotted(path)} of the {declared} is declared as {quoted(text.expression)}, which "
                f"comes to {quoted(text)}. Its tenant has another value, so that is copied.",
                "If the expression is to travel, apply it there first. --var and ZCONF_VAR_name "
                "set a variable in both environments.",
                declared.origin.at(*path),
            )


def replaced(value: Any, path: Path, new: Any) -> Any:
    """A copy, in which a path that exists leads to `new`."""
    if not path:
        return new
    copy = value.copy()
    copy[path[0]] = replaced(value[path[0]], path[1:], new)
    return copy


def spelt_out(patch: Value, expressions: list[Expression], found: list[Diagnostic]) -> Value:
    """With the expressions in place of their values, where it has those."""
    for path, value, text, problems in expressions:
        if value_at(patch, path) == value:
            found += problems
            patch = replaced(patch, path, Filled.of(as_text(value), text.expression, text.names))
    return patch
