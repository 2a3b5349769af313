"""`${name}` in values."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from zconf._core.diagnostics import Diagnostic, Place, error, warning
from zconf._core.text import closest, quoted, suggestion, trimmed

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")
_MERGE_FIELD = r"\{ *[A-Z]\w*\.\w"  # Zuora's, after a dollar sign: ${{Invoice.Amount}}
_REFERENCE = re.compile(rf"\$\$\{{|\$\{{(?!{_MERGE_FIELD})(?:([^${{}}]{{0,100}})\}})?")
_PREFIX = "ZCONF_VAR_"


class Unresolved(str):
    """Text with a variable that could not be filled in. Its error is already reported."""


class Filled(str):
    """Text that came from variables, and remembers how it was typed."""

    expression: str
    names: Sequence[str]

    @classmethod
    def of(cls, text: str, expression: str, names: Sequence[str]) -> "Filled":
        filled = cls(text)
        filled.expression, filled.names = expression, names
        return filled


class Unusable(str):
    """A value from outside that is an error wherever a file uses it."""

    message: str
    hint: str


class Variables(dict[str, str]):
    """An environment's values, where they came from, and which its files have used so far."""

    def __init__(self, own: Mapping[str, str], overrides: Mapping[str, str]) -> None:
        super().__init__(own)
        self.given: dict[str, str] = {}  # those from outside the files, as messages name them
        self.used: set[str] = set()  # by declarations
        self.in_settings: set[str] = set()
        # No other environment variable is read, so a pull request cannot print a secret.
        outside = [(x.removeprefix(_PREFIX), x, os.environ[x]) for x in os.environ if _is_ours(x)]
        outside += [(name, f"--var {name}", value) for name, value in overrides.items()]
        for name, source, value in outside:
            self.given[name] = source
            self[name] = _vetted(name, source, value, may_be_empty=own.get(name) == "")

    def __getitem__(self, name: str) -> str:
        self.used.add(name)
        return super().__getitem__(name)


def _is_ours(process_variable: str) -> bool:
    return process_variable.startswith(_PREFIX)


def _vetted(name: str, source: str, value: str, *, may_be_empty: bool) -> str:
    try:
        # Python keeps the bytes that the locale cannot decode, and they may well be UTF-8.
        value = value.encode(errors="surrogateescape").decode()
    except UnicodeError:
        cause, hint = "holds bytes that are not UTF-8 text", "Set it again, in UTF-8."
    else:
        if value.strip() or may_be_empty:
            return value
        cause = "is empty"
        hint = f'Give it a value. If it may be empty, say so with {name}: "" under vars.'
    unusable = Unusable(value)
    unusable.message, unusable.hint = f"{source} {cause}.", hint
    return unusable


def unused(every: Sequence[Variables], also_used: Iterable[str] = ()) -> Iterator[Diagnostic]:
    """About values that none of these environments takes, once their files are read."""
    used = set(also_used).union(*(each.used | each.in_settings for each in every))
    given = {name: source for each in every for name, source in each.given.items()}
    for name in sorted(given.keys() - used):
        # A pipeline sets its variables for every job, so only a near miss is worth a word.
        if not _is_ours(given[name]) or closest(name, sorted(used - given.keys())):
            hint = suggestion(name, sorted(used), f"No file has ${{{name}}}. Check the name.")
            yield warning(f"Nothing uses {given[name]}.", hint)


def escaped(text: str) -> str:
    """As a file must spell it."""
    return text.expression if isinstance(text, Filled) else text.replace("${", "$${")


def fill_in(text: str, variables: Mapping[str, str], place: Place, found: list[Diagnostic]) -> str:
    problems, names = [], []

    def replacement(reference: re.Match[str]) -> str:
        name = reference[1]
        if reference[0] == "$${":
            return "${"
        if name in variables:
            names.append(name)
            if not isinstance(value := variables[name], Unusable):
                return value
            problems.append(error(value.message, value.hint, place))
        elif name and NAME.fullmatch(name):
            how = f"Set it under vars in environment.yaml, as {_PREFIX}{name}, or with --var."
            hint = suggestion(name, variables, how)
            problems.append(error(f"The variable {quoted(name)} is not set.", hint, place))
        else:
            hint = "Write ${name}, or $${ for the characters themselves."
            if text.startswith("{", reference.end()):
                hint = "Write ${name} for a variable, or $${{ for a dollar sign and a merge field."
            problems.append(error(f"{quoted(reference[0])} is not a variable.", hint, place))
        return reference[0]

    filled = trimmed(_REFERENCE.sub(replacement, text))
    found.extend(problems[:10])
    if problems:
        return Unresolved(filled)
    return Filled.of(filled, text, list(dict.fromkeys(names))) if names else filled
