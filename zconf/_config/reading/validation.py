"""Checking a tree against a model, and wording what is wrong."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from zconf._config.reading.variables import Unresolved
from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import closest, quoted, suggestion, typography_hint
from zconf._core.tree import Origin, Step, dotted
from zconf._kinds.contract.fields import DECIMAL_COMMA_HINT, Invalid, UnknownKey, fields_of
from zconf._kinds.contract.objects import DISTINCT_FROM, RENAMED_FROM

AnyModel = TypeVar("AnyModel", bound=BaseModel)

_ON_ANY_OBJECT = (RENAMED_FROM, DISTINCT_FROM)
_SHAPES = {
    "model_type": ("a mapping", "Write its fields as key: value, indented or inside { }."),
    "dict_type": ("a mapping", "Write its entries as key: value, indented or inside { }."),
    "list_type": ("a list", "Start each entry with a dash, or put them inside [ ]."),
}


def validated(
    model: type[AnyModel], origin: Origin, subject: str, found: list[Diagnostic]
) -> AnyModel | None:
    """`subject` names the whole in messages, as in "the sequence set"."""
    try:
        return model.model_validate(origin.node)
    except ValidationError as problem:
        found.extend(_diagnostics(problem.errors(include_url=False), model, origin, subject))
        return None


def wrong_shape(origin: Origin, subject: str, expected: str, hint: str) -> Diagnostic:
    node = origin.node
    if isinstance(node, dict | list):
        actual = "a mapping" if isinstance(node, dict) else "a list"
    else:
        actual = f"the text {quoted(node)}" if node else "empty"
    place = origin.at()
    hint = typography_hint(place.excerpt[:2000]) or hint
    return error(f"{subject} must be {expected}, but is {actual}.", hint, place)


def unknown_key(origin: Origin, key: str, known: Sequence[str], within: str) -> Diagnostic:
    place = origin.key_at(key)
    if re.fullmatch(r"[0-9.]+", key) and not origin.node[key]:
        return error(f"A comma cuts off {quoted(key)} from its number.", DECIMAL_COMMA_HINT, place)
    if typography_hint(key):
        hint = typography_hint(key)
    elif key.startswith(("//", "/*")):
        hint = "If this is a comment, delete it. In YAML, a comment starts with #."
    elif ":" in key:
        hint = "Put a space after the colon."
    elif key == "id":
        hint = "Ids belong to one tenant. Remove it: zconf finds objects by name."
    elif key not in _ON_ANY_OBJECT and key.lower().startswith(("renam", "distinct")):
        hint = _suggestion(key, _ON_ANY_OBJECT)
    else:
        hint = _suggestion(key, tuple(known))
    return error(f"Unknown key {quoted(key)} in {within}.", hint, place)


@lru_cache(maxsize=1024)
def _suggestion(key: str, known: tuple[str, ...]) -> str:
    many = "`zconf schema` lists the keys." if len(known) > 16 else ""
    return suggestion(key, known, many)


def _keys_at(model: type[BaseModel], path: Sequence[Step]) -> list[str]:
    for step in path:
        if field := fields_of(model).get(str(step)):
            model = field.model or model
    return [key for key in fields_of(model) if not key.startswith("_")]


def _is_unknown_key(problem: Any) -> bool:
    cause = problem.get("ctx", {}).get("error")
    return problem["type"] == "extra_forbidden" or isinstance(cause, UnknownKey)


def _diagnostics(
    problems: list[Any], model: type[BaseModel], origin: Origin, subject: str
) -> Iterator[Diagnostic]:
    # A misspelt key is one mistake, not also a missing one.
    meant = {
        (*problem["loc"][:-1], closest(problem["loc"][-1], _keys_at(model, problem["loc"][:-1])))
        for problem in problems[:100]
        if _is_unknown_key(problem)
    }
    for problem in problems:
        path = tuple(step for step in problem["loc"] if step != "[key]")
        name = dotted(path) or subject[0].upper() + subject[1:]
        parent, within = origin.nearest(path[:-1]), dotted(path[:-1]) or subject
        cause = problem.get("ctx", {}).get("error")
        if _is_unknown_key(problem):
            yield unknown_key(parent, path[-1], _keys_at(model, path[:-1]), within)
        elif isinstance(problem["input"], Unresolved) or path in meant:
            continue
        elif problem["type"] == "missing":
            place = parent.at().source.place_for(path, parent.at())
            yield error(f"{path[-1]} is missing from {within}.", "Add it.", place)
        elif problem["type"] in _SHAPES:
            yield wrong_shape(origin.nearest(path), name, *_SHAPES[problem["type"]])
        elif isinstance(cause, Invalid):
            yield error(f"{name} {cause}.", cause.hint, origin.at(*path))
        else:
            yield error(f"{name} is not valid.", f"{problem['msg']}.", origin.at(*path))
