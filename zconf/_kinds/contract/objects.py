"""Objects as the files declare them and as the tenant holds them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from zconf._core.diagnostics import Diagnostic, Place, error, warning
from zconf._core.text import quoted
from zconf._core.tree import Origin, Step
from zconf._kinds.contract.references import Ref, Reference

Value = dict[str, Any]  # Zuora's own field names; numbers are int or Decimal, dates are text
Stage = Literal[
    "validate",  # no tenant will be asked, so what only it could settle is a warning
    "plan",
    "recheck",  # of an approved plan: of the unchanged objects, only those needed are declared
    "apply",  # all has been checked but what depends on this run's own writes
]


class Kind:
    key: str  # as in files: "sequenceSets"
    noun: str  # as in sentences: "sequence set"
    plural: str = ""  # unless an s makes it
    identity: tuple[str, ...] = ("name",)  # none: the tenant has exactly one

    @property
    def nouns(self) -> str:
        return self.plural or (f"{self.noun}s" if self.identity else self.noun)

    def title(self, name: str) -> str:
        return f"{self.noun} {quoted(name)}" if self.identity else self.noun

    def identify(self, value: Mapping[str, Any]) -> str | None:
        """An object's name, from a value that may not be valid."""
        parts = [value.get(key) for key in self.identity]
        if not all(part and isinstance(part, str) for part in parts):
            return None
        return "/".join(map(str, parts)) or self.key


@dataclass(frozen=True, slots=True, eq=False)
class Declaration:
    kind: Kind
    name: str
    value: Value
    origin: Origin
    references: Sequence[Reference] = ()

    def __str__(self) -> str:
        return self.kind.title(self.name)

    @property
    def ref(self) -> Ref:
        return Ref(self.kind.key, self.name)

    @property
    def place(self) -> Place:
        return self.origin.at()

    @property
    def checked_references(self) -> list[Reference]:
        return [each for each in self.references if each.how.is_checked]

    def error(self, path: Sequence[Step], message: str, hint: str) -> Diagnostic:
        return error(message, hint, self.origin.at(*path))

    def warning(self, path: Sequence[Step], message: str, hint: str) -> Diagnostic:
        return warning(message, hint, self.origin.at(*path))


Declared = dict[str, dict[str, Declaration]]  # by kind, then by name


class LiveObject(NamedTuple):
    name: str
    id: str | None
    value: Value
    number: str | None = None  # a document's, which need not be its name

    def __str__(self) -> str:
        return f"{quoted(self.number or self.name)} (id {self.id})"


class Snapshot:
    """What the tenant holds of one kind. A kind's subclass adds the facts that it checks."""

    def __init__(self, objects: Iterable[LiveObject]) -> None:
        self.objects: list[LiveObject] = []
        self.by_name: dict[str, list[LiveObject]] = {}
        for found in objects:
            self._hold(found)

    def _hold(self, found: LiveObject) -> None:
        self.objects.append(found)
        self.by_name.setdefault(found.name, []).append(found)

    @cached_property
    def by_id(self) -> dict[str | None, LiveObject]:
        return {each.id: each for each in self.objects}

    def get(self, name: str) -> LiveObject | None:
        found = self.by_name.get(name)
        return found[0] if found else None


@dataclass(frozen=True)
class Scene:
    """All that a kind's rules may look at."""

    declared: Declared
    environment: str = ""  # its name
    allowed: frozenset[str] = frozenset()  # the allow... switches that it has on
    key_field: str | None = None
    stage: Stage = "plan"
    invalid: frozenset[Ref] = frozenset()  # declared, but with errors already reported
    live: Mapping[str, Snapshot] = field(default_factory=dict)
    to_write: frozenset[Ref] = frozenset()
    is_production: bool = False
    today: str = ""

    def declaration(self, ref: Ref) -> Declaration | None:
        return self.declared.get(ref.kind, {}).get(ref.name)
