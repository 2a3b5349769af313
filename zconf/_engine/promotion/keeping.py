"""Values that are meant to differ between environments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from zconf._config.patterns import Pattern, fits, fits_field, is_known_field
from zconf._core.diagnostics import Diagnostic, Place, only_warnings
from zconf._core.text import quoted, suggestion
from zconf._core.tree import Step, dotted
from zconf._engine.promotion.coverage import portable_kind
from zconf._engine.promotion.survey import Survey
from zconf._engine.promotion.values import Field, leaves
from zconf._kinds.contract.references import Ref


class Reason(NamedTuple):
    word: Literal["override", "variable", "keep", "environment"]  # for programs
    text: str
    place: Place | None = None


class Kept(NamedTuple):
    ref: Ref
    path: Field
    source: Any
    target: Any
    reason: Reason


@dataclass(frozen=True)
class Keeps:
    """The `keep` entries of several environments, and the fields that a kind keeps by itself."""

    patterns: Sequence[Pattern]
    warnings: Sequence[Diagnostic]

    @classmethod
    def of(cls, surveys: Sequence[Survey]) -> "Keeps":
        """Raises for a field that none of the tenants has."""
        known = {ref for survey in surveys for ref, _ in survey.held}
        patterns = [
            each.among(known).following(survey.renames)
            for survey in surveys
            for each in survey.environment.keep
        ]
        read = {key for survey in surveys for key in survey.keys}
        found = (x for each in patterns if each.keys <= read for x in _misses(each, surveys, known))
        return cls(patterns, only_warnings(found))

    def reason(self, ref: Ref, path: Sequence[Step]) -> Reason | None:
        if is_per_environment(ref, path):
            return Reason("environment", "each environment has its own")
        for pattern in self.patterns:
            if pattern.covers(ref) and fits_field(path, pattern.field):
                return Reason("keep", f"it matches {pattern}", pattern.place)
        return None


def is_per_environment(ref: Ref, path: Sequence[Step]) -> bool:
    return any(fits_field(path, each) for each in portable_kind(ref.kind).per_environment)


def _misses(pattern: Pattern, surveys: Sequence[Survey], known: set[Ref]) -> Iterator[Diagnostic]:
    """A slip in an entry would leave a value unprotected."""
    if pattern.is_one_name and not any(map(pattern.covers, known)):
        names = (ref.name for ref in known if ref.kind in pattern.keys)
        hint = suggestion(str(pattern.name), names, "Check the name, or remove the entry.")
        yield pattern.warning(
            f"no tenant has {quoted(pattern.name)} among its {pattern.kind}", hint
        )
    if not is_known_field(pattern):
        held = (x.value for each in surveys for ref, x in each.held if ref.kind in pattern.keys)
        fields = {dotted(path) for value in held for path, _ in leaves(value)}
        if not any(fits(field, pattern.field) for field in fields):
            cause = f"no tenant's {pattern.kind} have a field {quoted(pattern.field)}"
            yield pattern.error(cause, suggestion(pattern.field, fields, "Check its name."))
