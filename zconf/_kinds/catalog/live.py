"""The catalog that a tenant holds, with each object under the name that files give it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast

from zconf._kinds.catalog.levels import LEVELS
from zconf._kinds.catalog.spelling import CHARGE, KEY, TARGETS
from zconf._kinds.contract.nesting import FULL_NAME, parent_of
from zconf._kinds.contract.objects import LiveObject, Scene, Snapshot, Value
from zconf._kinds.shapes.custom_fields import CustomFields
from zconf._zuora.paging import Row

Known = Mapping[str, Mapping[str, Any]]  # values, by name


class Node(NamedTuple):
    id: str
    value: Value
    children: Sequence["Node"]


class Facts:
    """What a read learns besides the objects."""

    def __init__(self) -> None:
        self.definitions = CustomFields()
        self.custom_fields: list[set[str]] = [set() for _ in LEVELS]  # that replies show, by depth
        self.sku_prefix = "SKU-"
        self.tiers: dict[str, list[Row]] = {}  # Object Query's, by the id of a charge to reprice


class Catalog(Snapshot):
    def __init__(self, products: Sequence[Node], known: Known, facts: Facts) -> None:
        """Whether a charge's name takes its type depends on its namesakes, and on `known`."""
        self.products, self.facts = products, facts
        self._known = known
        super().__init__(self._named(products, "", 0))
        for live in self.objects:
            if ids := live.value.get(TARGETS):
                names = (self.by_id[x].name if x in self.by_id else x for x in ids)
                live.value[TARGETS] = sorted(set(names))

    def _named(self, nodes: Sequence[Node], parent: str, depth: int) -> Iterator[LiveObject]:
        level = LEVELS[depth]
        plain = [level.named(parent, node.value["name"]) for node in nodes]
        for node, name in zip(nodes, plain, strict=True):
            if depth == CHARGE and self._takes_type(name, node.value["type"], plain.count(name)):
                name = f"{name} ({node.value['type']})"
            yield LiveObject(name, node.id, node.value | {FULL_NAME: name})
            yield from self._named(node.children, name, depth + 1) if node.children else ()

    def _takes_type(self, name: str, own_type: str, namesakes: int) -> bool:
        if name in self._known:
            return namesakes > 1 and self._known[name].get("type") != own_type
        return namesakes > 1 or any(f"{name} ({x})" in self._known for x in LEVELS[-1].qualifiers)

    def get(self, name: str) -> LiveObject | None:
        """A reference may give the type of a charge that needs none."""
        found = super().get(name)
        if found or name in self._known or not (own_type := LEVELS[-1].qualifier_in(name)):
            return found
        found = super().get(LEVELS[-1].unqualified(name))
        return found if found and found.value.get("type") == own_type else None

    def id_of(self, name: str) -> str:
        """Of an object that a review has found."""
        return str(cast(LiveObject, self.get(name)).id)

    def inside(self, name: str) -> Sequence[LiveObject]:
        parent = self.get(name)
        return self._children.get(parent.name if parent else name, ())

    @cached_property
    def _children(self) -> dict[str, list[LiveObject]]:
        children: dict[str, list[LiveObject]] = {}
        for live in self.objects:
            children.setdefault(parent_of(live.name), []).append(live)
        return children

    def names_of(self, references: Iterable[str]) -> set[str]:
        """As the tenant has them, for those that it has."""
        return {found.name if (found := self.get(name)) else name for name in references}


def catalog_in(scene: Scene) -> Catalog:
    return cast(Catalog, scene.live[KEY])
