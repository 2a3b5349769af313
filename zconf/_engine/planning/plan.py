"""A plan: the files compared with the tenant. Nothing here does any input or output."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, error, warning
from zconf._core.text import folded, listed
from zconf._engine.planning.references import Resolver
from zconf._engine.planning.renames import undeclared, unsaid_renames, why_not_renamed
from zconf._kinds.contract.capabilities import Declarable, Portable, Updatable
from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.objects import RENAMED_FROM, Declaration, Kind, Scene
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS, kind_named, kind_of
from zconf._zuora.identity import Identity


class Total(NamedTuple):
    kind: Kind
    currency: str
    documents: int
    amount: Decimal


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    environment: Environment
    tenant: Identity
    scene: Scene
    compared: list[Change]  # every selected object, unchanged ones too
    unmanaged: list[Ref]
    warnings: list[Diagnostic]

    @cached_property
    def changes(self) -> list[Change]:
        return [change for change in self.compared if change.action != "none"]

    @property
    def writes(self) -> list[Change]:
        return [change for change in self.changes if change.is_write]

    @cached_property
    def summary(self) -> dict[str, int]:
        actions: Counter[str] = Counter(change.action for change in self.compared)
        counts = {action: actions[action] for action in ("create", "update", "drift")}
        return counts | {"unchanged": actions["none"], "unmanaged": len(self.unmanaged)}

    @cached_property
    def previews(self) -> dict[Ref, Preview]:
        return {
            Ref(kind.key, name): preview
            for kind, changes in by_kind(self.compared)
            for name, preview in kind.preview(changes, self.scene).items()
        }

    def preview(self, change: Change) -> Preview:
        return self.previews.get(change.declaration.ref) or Preview()

    @cached_property
    def totals(self) -> list[Total]:
        return self.totals_of(self.writes)

    def totals_of(self, changes: Iterable[Change]) -> list[Total]:
        amounts: dict[tuple[Kind, str], list[Decimal]] = {}
        for change in changes:
            for currency, amount in self.preview(change).totals.items():
                amounts.setdefault((change.declaration.kind, currency), []).append(amount)
        return [Total(*key, len(each), sum(each, Decimal())) for key, each in amounts.items()]


def by_kind(changes: Iterable[Change]) -> Iterator[tuple[Declarable, list[Change]]]:
    """In the order in which kinds are applied."""
    groups: dict[str, list[Change]] = {}
    for change in changes:
        groups.setdefault(change.declaration.kind.key, []).append(change)
    return ((kind_named(key), groups[key]) for key in KEYS if key in groups)


def change_for(declaration: Declaration, scene: Scene, *, may_update: bool) -> Change:
    kind = kind_of(declaration)
    live = scene.live[kind.key].get(declaration.name)
    if live is None:
        change = Change(declaration, "create")
    elif diff := kind.compare(declaration.value, live, scene):
        change = Change(declaration, "update", live, diff)
    else:
        return Change(declaration, "none", live)
    if reason := why_not_renamed(change) or kind.withheld(change, scene):
        stated = {name: x for name, x in declaration.value.items() if not name.startswith("_")}
        diff = [*(change.diff or declared_differences({}, stated))]
        return Change(declaration, "drift", live, diff, reason)
    is_allowed = not live or (may_update and isinstance(kind, Updatable))
    return change if is_allowed else change._replace(action="drift")


def compare(
    selected: Sequence[Declaration], scene: Scene, may_update: Callable[[Declaration], bool]
) -> tuple[list[Change], Scene]:
    """The changes, and the scene that knows of them."""
    changes = [change_for(each, scene, may_update=may_update(each)) for each in selected]
    to_write = frozenset(change.declaration.ref for change in changes if change.is_write)
    return changes, replace(scene, to_write=to_write)


def review(changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
    """All that can be known to go wrong."""
    resolver = Resolver(scene)
    for kind, own in by_kind(changes):
        yield from _ambiguities(kind, own, scene)
        yield from resolver.review(own)
        yield from kind.review(own, scene)
        if scene.stage == "plan" and isinstance(kind, Portable) and kind.identity:
            yield from unsaid_renames(kind, own, scene)


def unmanaged(keys: Iterable[str], scene: Scene) -> list[Ref]:
    return [
        Ref(key, name)
        for key in keys
        if isinstance(kind_named(key), Portable)
        for name in sorted(live.name for live in undeclared(key, scene))
    ]


def _ambiguities(kind: Kind, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
    snapshot = scene.live[kind.key]
    spellings: dict[str, list[str]] = {}
    for name, holders in snapshot.by_name.items():
        spellings.setdefault(folded(name), []).append(name)
        if len(holders) > 1 and name not in scene.declared[kind.key] and isinstance(kind, Portable):
            message = f"The tenant has the {kind.title(name)} {len(holders)} times."
            yield warning(message, "It cannot be declared until only one has that name.")
    for change in changes:
        declaration = change.declaration
        own = map(folded, [declaration.name, *snapshot.formerly.get(declaration.name, ())])
        names = [name for each in dict.fromkeys(own) for name in spellings.get(each, ())]
        if not names:
            continue
        matches = [live for name in names for live in snapshot.by_name[name]]
        if len(set(map(folded, names))) > 1:
            yield declaration.error(
                (RENAMED_FROM,),
                f"The {declaration} is declared as renamed, but the tenant has both "
                f"{listed(map(str, matches[:5]))}.",
                "They are two objects. To leave the old one unmanaged, take it out of renamedFrom.",
            )
        elif len(matches) > 1 and change.withheld:
            continue  # none of them is written, so the rest can go on
        elif len(matches) > 1:
            yield error(
                f"The tenant has {len(matches)} matches for the {declaration}: "
                f"{listed(map(str, matches[:5]))}.",
                "zconf cannot tell which is meant. In Zuora, rename or remove all but one.",
                declaration.place,
            )
        elif matches and not change.live and folded(names[0]) != folded(declaration.name):
            yield declaration.error(
                (RENAMED_FROM,),
                f"The former name of the {declaration} and the tenant's {matches[0]} differ only "
                "in letter case or typography.",
                "Give renamedFrom the tenant's spelling.",
            )
        elif matches and not change.live:
            yield error(
                f"The {declaration} and the tenant's {matches[0]} differ only in letter case "
                "or typography.",
                "Zuora may take them for one. Spell it as the tenant does, or rename it.",
                declaration.place,
            )
