"""Field-level differences between a declared value and a live one."""

from collections.abc import Iterable, Iterator
from typing import Any

from zconf._core.text import trimmed
from zconf._core.tree import Step
from zconf._kinds.contract.objects import Difference, Value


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
