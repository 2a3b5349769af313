"""What a promotion may declare for a value that it must not copy from a tenant."""

import re
from collections.abc import Callable
from typing import Any

from zconf._core.secrets import Hidden
from zconf._kinds.contract.objects import Value
from zconf._kinds.notifications.secret_fields import PREFIX, SECRET_ENV, Path, is_from_environment


def _at(value: Any, path: Path) -> Any:
    for step in path:
        value = value.get(step) if isinstance(value, dict) else None
    return value


def _changed(value: Any, change: Callable[[Path, Any], Any], *path: str) -> Any:
    if isinstance(value, Hidden) or is_from_environment(value):
        return change(path, value)
    if isinstance(value, dict):
        return {name: _changed(each, change, *path, name) for name, each in value.items()}
    return value


def as_in_files(portable: Value, declared: Value, is_own: Callable[[Path], bool]) -> Value:
    """What the source's files say is no secret, and travels if its tenant still agrees."""

    def declaration(path: Path, hidden: Hidden) -> Any:
        said = _at(declared, path)
        if is_from_environment(said):
            return hidden if is_own(path) else said
        return said if hidden.is_comparable and hidden == said else hidden

    result: Value = _changed(portable, declaration)
    return result


def asked_for(
    offered: Value, held: Value, declared: Value, is_own: Callable[[Path], bool]
) -> Value:
    """With a `secretEnv` for each hidden value that the target lacks, so that none is forgotten."""

    def request(path: Path, value: Any) -> Any:
        said = _at(declared, path)
        if is_from_environment(said):
            return said
        if not isinstance(value, Hidden) or said or _at(held, path) or is_own(path):
            return value
        words = re.findall("[A-Za-z0-9]+", f"{offered['name']} {path[-1]}")
        return {SECRET_ENV: PREFIX + "_".join(words).upper()}

    result: Value = _changed(offered, request)
    return result
