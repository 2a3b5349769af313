"""A tenant's settings in the form in which files would declare them."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, cast

from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, error, only_warnings, warning
from zconf._core.events import Listener
from zconf._core.text import folded
from zconf._engine.planning.planner import open_tenant
from zconf._engine.planning.selection import Selection
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.contract.objects import LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS, all_kinds, kind_named, readable
from zconf._zuora.identity import Identity
from zconf._zuora.replies import ReadError


def portable_kind(key: str) -> Portable:
    """Of a key that `kinds_for` gave."""
    return cast(Portable, kind_named(key))


class Skip(NamedTuple):
    kind: str
    name: str | None  # None for the whole kind
    reason: Literal["ambiguous", "unsupported", "invalid"]
    environment: str


@dataclass(frozen=True)
class Survey:
    environment: Environment
    tenant: Identity
    scene: Scene  # with nothing declared; a kind that the tenant lacks is not in `live`
    objects: dict[Ref, LiveObject]
    ambiguous: frozenset[Ref]  # more than one object answers to each of these
    lacking: list[str]
    warnings: list[Diagnostic]

    @property
    def skipped(self) -> list[Skip]:
        name = self.environment.name
        kinds = [Skip(key, None, "unsupported", name) for key in self.lacking]
        return kinds + [Skip(*ref, "ambiguous", name) for ref in sorted(self.ambiguous)]

    def portable(self, ref: Ref) -> Value:
        return portable_kind(ref.kind).portable(self.objects[ref], self.scene.live[ref.kind])


def kinds_for(selection: Selection, declared: Collection[str], *, is_all: bool) -> list[str]:
    only_warnings(
        error(
            f"--only: {key} are billing documents, which are never exported, compared or promoted.",
            "Name a kind of setting.",
        )
        for key in selection.kinds
        if not isinstance(kind_named(key), Portable)
    )
    if selection.kinds:
        return [key for key in KEYS if key in selection.kinds]
    settings = (kind for kind in all_kinds() if isinstance(kind, Portable))
    return [kind.key for kind in settings if is_all or kind.is_default or kind.key in declared]


def take_survey(
    environment: Environment, keys: Iterable[str], selection: Selection, listener: Listener
) -> Survey:
    keys, warnings = list(keys), []
    with open_tenant(environment, listener) as tenant:
        reader = Reader(tenant, dict.fromkeys(keys), Scene({}), readable)

        def read(key: str) -> Snapshot | None:
            try:
                return reader.snapshot(key)
            except ReadError as problem:
                if key in selection.kinds or not reader.lacks(key, problem.failure):
                    raise
                return None

        identity = tenant.identity
        snapshots = dict(zip(keys, tenant.client.each(read, keys), strict=True))
    live = {key: snapshot for key, snapshot in snapshots.items() if snapshot}
    lacking = [key for key in keys if key not in live]
    for key in lacking:
        message = f"The tenant of {environment.name} has no {key}, so they are skipped."
        warnings.append(warning(message, "`zconf doctor` lists what it supports."))
    found = [(Ref(key, each.name), each) for key in live for each in _sorted(live[key])]
    ambiguous = frozenset(ref for ref in _ambiguous(ref for ref, _ in found) if ref in selection)
    for ref in sorted(ambiguous):
        message = (
            f"The tenant of {environment.name} has more than one "
            f"{kind_named(ref.kind).title(ref.name)}, letter case aside, so it is skipped."
        )
        warnings.append(warning(message, "In Zuora, rename all but one."))
    objects = {ref: each for ref, each in found if ref in selection and ref not in ambiguous}
    scene = replace(reader.scene, live=live)
    return Survey(environment, identity, scene, objects, ambiguous, lacking, warnings)


def _sorted(snapshot: Snapshot) -> list[LiveObject]:
    return sorted(snapshot.objects, key=lambda each: each.name)


def _ambiguous(refs: Iterable[Ref]) -> Iterator[Ref]:
    groups: dict[Ref, list[Ref]] = {}
    for ref in refs:
        groups.setdefault(Ref(ref.kind, folded(ref.name)), []).append(ref)
    return (ref for group in groups.values() if len(group) > 1 for ref in group)
