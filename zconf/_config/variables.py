"""`${name}` in values."""

import os
import re
from collections.abc import Mapping

from zconf._core.diagnostics import Diagnostic, Place, error
from zconf._core.text import quoted, suggestion, trimmed

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")
_REFERENCE = re.compile(r"\$\$\{|\$\{(?:([^${}]{0,100})\})?")
_PREFIX = "ZCONF_VAR_"


class Unresolved(str):
    """Text with a variable that could not be filled in. Its error is already reported."""


def from_process() -> dict[str, str]:
    """No other environment variable is read, so a pull request cannot print a secret."""
    return {
        name.removeprefix(_PREFIX): value
        for name, value in os.environ.items()
        if name.startswith(_PREFIX)
    }


def escaped(text: str) -> str:
    return text.replace("${", "$${")


def fill_in(text: str, variables: Mapping[str, str], place: Place, found: list[Diagnostic]) -> str:
    problems = []

    def replacement(reference: re.Match[str]) -> str:
        name = reference[1]
        if reference[0] == "$${":
            return "${"
        if name in variables:
            return variables[name]
        if name and NAME.fullmatch(name):
            how = f"Set it under vars in environment.yaml, as {_PREFIX}{name}, or with --var."
            hint = suggestion(name, variables, how)
            problems.append(error(f"The variable {quoted(name)} is not set.", hint, place))
        else:
            hint = "Write ${name}, or $${ for the characters themselves."
            problems.append(error(f"{quoted(reference[0])} is not a variable.", hint, place))
        return reference[0]

    filled = trimmed(_REFERENCE.sub(replacement, text))
    found.extend(problems[:10])
    return Unresolved(filled) if problems else filled
