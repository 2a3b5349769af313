"""Small things that every shape does with a value."""

from collections.abc import Container, Mapping
from typing import Any

from zconf._core.tree import dotted
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import Value


def without(value: Mapping[str, Any], fields: Container[str]) -> Value:
    return {name: each for name, each in value.items() if name not in fields}


def details(value: Value) -> list[tuple[str, str]]:
    """A new object's fields, as a plan lists them."""
    return [(dotted(path), _in_brief(each)) for path, _, each in declared_differences({}, value)]


def _in_brief(value: Any) -> str:
    if isinstance(value, dict):
        return " ".join(map(_in_brief, value.values()))
    return ", ".join(map(_in_brief, value)) if isinstance(value, list) else as_text(value)
