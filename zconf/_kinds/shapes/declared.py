"""From a row of a tenant's reply to the value that a file would hold."""

from typing import Any

from pydantic import BaseModel

from zconf._kinds.contract.compare import tidied
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.introspection import fields_of
from zconf._kinds.contract.objects import Value
from zconf._kinds.shapes.listing import plain
from zconf._zuora.replies import malformed


def as_declared(model: type[BaseModel], row: Any, call: str) -> Value:
    """Only the model's fields, at any depth, and only those that are set."""
    if not isinstance(row, dict):
        raise malformed(call, f"an object with {', '.join(fields_of(model))}")
    value = {}
    for name, field in fields_of(model).items():
        held = plain(tidied(row.get(name)))
        if held and field.model and isinstance(held, list):
            held = [as_declared(field.model, each, call) for each in held]
        elif held and field.model:
            held = as_declared(field.model, held, call)
        elif isinstance(held, dict):  # of custom fields, where a file holds only text
            held = {key: as_text(x) for key, x in held.items() if not isinstance(x, dict | list)}
        if held not in (None, "", {}, []):
            value[name] = held
    return value
