"""What a command could not cover. Each is named, with its reason, and counted."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from zconf._core.diagnostics import Diagnostic, error
from zconf._core.text import counted
from zconf._engine.planning.selection import Selection
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import kind_named


class Skip(NamedTuple):
    kind: str
    name: str | None  # None for the whole kind
    reason: str  # one word, for programs
    environment: str
    why: str  # completes "skipped: "
    hint: str = ""

    @property
    def subject(self) -> str:
        return self.kind if self.name is None else kind_named(self.kind).title(self.name)

    def __str__(self) -> str:
        return f"{self.subject} skipped: {self.why}"

    def to_json(self) -> dict[str, str | None]:
        return {key: getattr(self, key) for key in ("kind", "name", "reason", "environment")}


def skipped_count(skipped: Iterable[Skip]) -> int:
    """What both tenants skip counts once."""
    return len({(each.kind, each.name) for each in skipped})


def asked_for(skipped: Iterable[Skip], selection: Selection) -> Iterator[Diagnostic]:
    """An object that `--only` names is never passed over."""
    for each in skipped:
        if each.name is not None and selection.names(Ref(each.kind, each.name)):
            message = f"The {each.subject} cannot be carried: {each.why}."
            yield error(message, f"Nothing was written. {each.hint}".rstrip())


def under_strict(skipped: Iterable[Skip], fields: int = 0) -> list[Diagnostic]:
    """The error that `--strict` makes of these, and of that many fields left out."""
    count = skipped_count(skipped) + fields
    message = (
        f"--strict: {counted(count, 'kind, object or field', 'kinds, objects or fields')} skipped."
    )
    hint = "Mend the cause, or leave it out on purpose with --exclude or ignore."
    return [error(message, hint)] if count else []
