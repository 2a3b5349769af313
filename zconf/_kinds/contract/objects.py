"""Objects as the files declare them and as the tenant holds them."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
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
RENAMED_FROM, DISTINCT_FROM = "renamedFrom", "distinctFrom"


def as_line(key: str, names: Sequence[str]) -> str:
    """One of those two, for a hint: it can be pasted into a file."""
    return f"`{key}: {json.dumps(names[0] if len(names) == 1 else names, ensure_ascii=False)}`"


class Kind:
    key: str  # as in files: "sequenceSets"
    noun: str  # as in sentences: "sequence set"
    plural: str = ""  # unless an s makes it
    identity: tuple[str, ...] = ("name",)  # none: the tenant has exactly one
    bare: str | None = None  # the field that a file may give alone, as in `[Month, Week]`
    has_fixed_names: bool = False  # they are Zuora's own words, so a new one is never a rename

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

    def name_with(self, value: Mapping[str, Any], own: str) -> str:
        """The full name that this object would have if its own part of it were `own`."""
        parents = (self.identify(value) or "").removesuffix(value[self.identity[-1]])
        return parents + own.removeprefix(parents)

    def former_names(self, declaration: "Declaration", scene: "Scene") -> Sequence[str]:
        """The other full names that a tenant may hold it under, as when a parent is renamed."""
        return [self.name_with(declaration.value, old) for old in declaration.renamed_from]

    def waits_for(self, declaration: "Declaration", scene: "Scene") -> Iterable[Ref]:
        """What is to be written first if it is declared, though no field's value names it."""
        return ()


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Declaration:
    kind: Kind
    name: str
    value: Value
    origin: Origin
    references: Sequence[Reference] = ()
    renamed_from: Sequence[str] = ()
    distinct_from: Sequence[str] = ()  # look-alikes that are other objects

    def __str__(self) -> str:
        return self.kind.title(self.name)

    @property
    def ref(self) -> Ref:
        return Ref(self.kind.key, self.name)

    @property
    def place(self) -> Place:
        return self.origin.at()

    @property
    def lineage(self) -> Value:
        """What its files say beside `value`."""
        said = {RENAMED_FROM: self.renamed_from, DISTINCT_FROM: self.distinct_from}
        return {key: x[0] if len(x) == 1 else list(x) for key, x in said.items() if x}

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
        self.formerly: dict[str, Sequence[str]] = {}  # by declared name
        for found in objects:
            self._hold(found)

    def _hold(self, found: LiveObject) -> None:
        self.objects.append(found)
        self.by_name.setdefault(found.name, []).append(found)

    @cached_property
    def by_id(self) -> dict[str | None, LiveObject]:
        return {each.id: each for each in self.objects}

    def follow_renames(self, kind: Kind, scene: "Scene") -> None:
        declared = scene.declared.get(kind.key, {}).values()
        self.formerly = {x.name: olds for x in declared if (olds := kind.former_names(x, scene))}

    def matches(self, name: str) -> list[LiveObject]:
        """What answers to a declared name: by that name, or else by a former one."""
        former = (x for old in self.formerly.get(name, ()) for x in self.by_name.get(old, ()))
        return self.by_name.get(name) or list(former)

    def get(self, name: str) -> LiveObject | None:
        found = self.matches(name)
        return found[0] if found else None


@dataclass(frozen=True, eq=False, repr=False)
class Scene:
    """All that a kind's rules may look at."""

    declared: Declared
    environment: str = ""  # its name
    allowed: frozenset[str] = frozenset()  # the allow... switches that it has on
    key_field: str | None = None
    backups: Path = Path()  # the folder for what a write is about to replace
    stage: Stage = "plan"
    filed: Declared = field(default_factory=dict)  # in a survey: only to name objects as files do
    invalid: frozenset[Ref] = frozenset()  # declared, but with errors already reported
    has_unread: bool = False  # a file or a table could not be read, and may declare anything
    live: Mapping[str, Snapshot] = field(default_factory=dict)
    to_write: frozenset[Ref] = frozenset()
    how_to_select: Callable[[Ref], str] = lambda _: ""  # one that the command line leaves out
    is_production: bool = False
    today: str = ""

    def declaration(self, ref: Ref) -> Declaration | None:
        return self.declared.get(ref.kind, {}).get(ref.name)

    def how_to_include(self, ref: Ref) -> str:
        """The hint for an object that is declared and needed, but not to be written."""
        return self.how_to_select(ref) or "It is declared, but this plan cannot create it."
