"""Objects that files declare inside one another, and that are each planned by themselves.

One is named by the way to it, "Storage/Monthly/Fee". Where two neighbours share a name, a
field tells them apart: "Storage/Monthly/Fee (Usage)".
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from zconf._core.tree import exact
from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.fields import Model
from zconf._kinds.contract.objects import Declaration, Scene, Snapshot
from zconf._kinds.contract.references import Holder, Ref, Refers

FULL_NAME = "_name"  # in every value, and in no file
_RESERVED = re.compile(r"/|^ | $|%(?=2[05F8])")
_QUALIFIER = re.compile(r" \((\w+)\)$")


def parent_of(name: str) -> str:
    return name.rpartition("/")[0]


def lineage_of(name: str) -> Iterator[str]:
    """It, and those that it is inside."""
    while name:
        yield name
        name = parent_of(name)


class Level(NamedTuple):
    key: str  # of the list that holds these
    noun: str
    model: type[Model]
    told_apart_by: str = ""
    qualifiers: Sequence[str] = ()  # the values of that field
    keyed: Mapping[str, str] = MappingProxyType({})  # lists that are mappings, by what
    inherited: Sequence[str] = ()  # from the parent, unless declared

    def named(self, parent: str, own: str, qualifier: str = "") -> str:
        """Whatever in `own` could be misread is written as in a URL."""
        part = _RESERVED.sub(lambda found: f"%{ord(found[0]):02X}", own)
        if self.qualifier_in(part):
            part = "%28".join(part.rsplit("(", 1))
        return f"{parent}{'/' * bool(parent)}{part}{f' ({qualifier})' * bool(qualifier)}"

    def qualifier_in(self, name: str) -> str:
        found = _QUALIFIER.search(name)
        return found[1] if found and found[1] in self.qualifiers else ""

    def unqualified(self, name: str) -> str:
        return _QUALIFIER.sub("", name) if self.qualifier_in(name) else name


class Inside(Refers):
    """Annotates a full name, which refers to the parent."""

    def target(self, held: Any, holder: Holder) -> Ref:
        return Ref(self.kind, parent_of(held))


class Nested(Declarable):
    levels: Sequence[Level]

    def level_of(self, name: str) -> Level:
        return self.levels[min(name.count("/"), len(self.levels) - 1)]

    def model_of(self, name: str) -> type[Model]:
        return self.level_of(name).model

    def title(self, name: str) -> str:
        return f'{self.level_of(name).noun} "{name}"'

    def identify(self, value: Mapping[str, Any]) -> str | None:
        if not super().identify(value):
            return None
        return value.get(FULL_NAME) or self.levels[0].named("", exact(value["name"]))

    def name_with(self, value: Mapping[str, Any], own: str) -> str:
        name = self.identify(value) or ""
        level = self.level_of(name)
        return level.named(parent_of(name), own, level.qualifier_in(name))

    def former_names(self, declaration: Declaration, scene: Scene) -> Sequence[str]:
        parent = scene.declaration(Ref(self.key, parent_of(declaration.name)))
        old_homes = self.former_names(parent, scene) if parent else ()
        renamed = super().former_names(declaration, scene)
        owns = [name.rpartition("/")[2] for name in (declaration.name, *renamed)]
        return [*renamed, *(f"{home}/{own}" for home in old_homes for own in owns)]

    def aligned(self, snapshot: Snapshot, others: Iterable[str]) -> Snapshot:
        """With namesakes told apart wherever these other names do so."""
        return snapshot
