"""An object's values, one by one. Mappings are taken apart; a list is one value."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from zconf._core.secrets import Hidden
from zconf._core.tree import Step
from zconf._kinds.contract.fields import Invalid, as_decimal, as_flag, as_whole
from zconf._kinds.contract.objects import Value

Field = tuple[str, ...]


def leaves(value: Mapping[str, Any], *path: str) -> Iterator[tuple[Field, Any]]:
    for name, each in value.items():
        if isinstance(each, dict):
            yield from leaves(each, *path, name)
        else:
            yield (*path, name), each


def value_at(value: Any, path: Sequence[Step]) -> Any:
    for step in path:
        if isinstance(value, list) and isinstance(step, int):
            value = value[step] if step < len(value) else None
        else:
            value = value.get(step) if isinstance(value, dict) else None
    return value


def mentions(node: Any, path: Sequence[Step]) -> bool:
    """Whether a layer's node gives this field a value, or takes it out with a null."""
    for step in path:
        if not isinstance(node, dict):
            return True
        if step not in node:
            return False
        node = node[step]
    return True


def with_value(value: Value, path: Field, new: Any) -> Value:
    """A copy. None takes the field out."""
    name, inner = path[0], path[1:]
    new = (with_value(value.get(name) or {}, inner, new) or None) if inner else new
    return {key: x for key, x in (value | {name: new}).items() if key != name or x is not None}


def without_hidden(value: Value) -> Value:
    for path, each in list(leaves(value)):
        value = with_value(value, path, None) if isinstance(each, Hidden) else value
    return value


def hidden_beyond(value: Value, *known: Value) -> list[Field]:
    """What may be secret, and so cannot be written, where none of `known` says the same."""
    hidden = ((path, each) for path, each in leaves(value) if isinstance(each, Hidden))
    held = ((path, each, [value_at(side, path) for side in known]) for path, each in hidden)
    # A mapping in the place of text names a secret, which is never compared.
    return [path for path, x, said in held if not any(isinstance(y, dict) or x == y for y in said)]


def typed_like(text: Any, model: Any) -> Any:
    """Text from a file as a value of the same type as `model`, if it can be one."""
    readers = {bool: as_flag, int: as_whole, Decimal: as_decimal}
    try:
        is_typed = isinstance(text, str) and type(model) in readers
        return readers[type(model)](text) if is_typed else text
    except Invalid:
        return text
