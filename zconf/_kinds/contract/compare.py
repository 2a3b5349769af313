"""A live value as a file would hold it, and how it differs from a declared one."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from zconf._core.text import trimmed
from zconf._core.tree import Step
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.fields import as_text, fields_of
from zconf._kinds.contract.objects import Value
from zconf._zuora.replies import malformed


def plain(value: Any) -> Any:
    """Whole numbers as such: Zuora types some as `number`, and may answer 30.0."""
    return int(value) if isinstance(value, Decimal) and value == value.to_integral() else value


def tidied(value: Any) -> Any:
    """A live value as a file would hold it: text trimmed, and null and empty text left out."""
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, list):
        return [tidied(item) for item in value]
    if isinstance(value, dict):
        pairs = ((key, tidied(item)) for key, item in value.items())
        return {key: item for key, item in pairs if item is not None and item != ""}
    return value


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


def declared_differences(live: Value, declared: Value, *path: Step) -> Iterator[Difference]:
    """A field left out is not managed, at any depth."""
    for key, wanted in declared.items():
        found = live.get(key)
        if isinstance(wanted, dict):
            inner = found if isinstance(found, dict) else {}
            yield from declared_differences(inner, wanted, *path, key)
        elif found is not None or wanted != "":
            yield from differences(found, wanted, *path, key)


def overlay(live: Value, declared: Value, diff: Iterable[Difference]) -> Value:
    """The fields that differ, as an update sends them: a mapping keeps its undeclared keys."""
    fields = {}
    for name in {str(each.path[0]) for each in diff}:
        held, wanted = live.get(name), declared[name]
        is_nested = isinstance(held, dict) and isinstance(wanted, dict)
        fields[name] = held | wanted if is_nested else wanted
    return fields


def differences(live: Any, declared: Any, *path: Step) -> list[Difference]:
    """Everything counts, including the order of lists."""
    if live == declared:
        return []
    if not (isinstance(live, dict | list) and isinstance(declared, dict | list)):
        return [Difference(path, live, declared)]

    from deepdiff import DeepDiff
    from deepdiff.helper import NotPresent

    def shown(value: Any) -> Any:
        return None if isinstance(value, NotPresent) else value

    report = DeepDiff(
        live,
        declared,
        view="tree",
        zip_ordered_iterables=True,
        threshold_to_diff_deeper=0,
        ignore_private_variables=False,
    )
    found = [
        Difference((*path, *level.path(output_format="list")), shown(level.t1), shown(level.t2))
        for levels in report.values()
        for level in levels
        if level.t1 != level.t2
    ]
    return sorted(found, key=lambda each: [str(step).rjust(9) for step in each.path])
