"""Reading what a plan needs from the tenant."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from zconf._config.declarations import Declarations, load_declarations
from zconf._config.environment import Environment
from zconf._core.clock import Clock
from zconf._core.diagnostics import only_warnings, warning
from zconf._core.events import Listener
from zconf._engine.planning.plan import Plan, compare, review, unmanaged
from zconf._engine.planning.selection import Selection
from zconf._kinds.contract.objects import Declaration, Declared, Scene
from zconf._kinds.contract.reader import Reader
from zconf._zuora.connection import Tenant, connect


@contextmanager
def open_tenant(environment: Environment, listener: Listener) -> Iterator[Tenant]:
    with connect(environment.target, Clock(), listener) as tenant:
        yield tenant


def scene_for(environment: Environment, declared: Declared, tenant: Tenant) -> Scene:
    return Scene(
        declared,
        key_field=environment.settings.key_field,
        is_production=tenant.is_production,
    )


def with_context(declarations: Iterable[Declaration], scene: Scene) -> list[Declaration]:
    """These, and every declaration that bears on them, however indirectly.

    That is what they refer to. Among keyed documents it is the rest of the kind as well, whose
    accounts, keys and numbers help to decide which live document each one is.
    """
    reached = list(declarations)
    seen = set(reached)
    weighed: set[str] = set()
    for declaration in reached:  # grows as it goes
        kind = declaration.kind
        others = [each for ref in kind.needs(declaration) if (each := scene.declaration(ref))]
        is_being_written = scene.stage == "apply" and declaration.ref in scene.to_write
        if kind.is_document and kind.key not in weighed and not is_being_written:
            weighed.add(kind.key)
            peers = scene.declared[kind.key].values()
            others += peers if any("key" in each.value for each in peers) else ()
        for each in others:
            if each not in seen:
                seen.add(each)
                reached.append(each)
    return reached


def look(
    tenant: Tenant, scene: Scene, declarations: Iterable[Declaration], also: Iterable[str] = ()
) -> Scene:
    """The scene with what the tenant holds now of these objects, and of the kinds in `also`."""
    wanted: dict[str, list[Declaration]] = {key: [] for key in also}
    for declaration in with_context(declarations, scene):
        wanted.setdefault(declaration.kind.key, []).append(declaration)
    live = Reader(tenant, wanted, scene).read_all()  # brings the time zone with the identity
    return replace(scene, live=live, today=tenant.today())


def make_plan(
    environment: Environment, declarations: Declarations, tenant: Tenant, selection: Selection
) -> Plan:
    declared = declarations.by_kind
    selected = selection.pick(declared)
    whole_kinds = [key for key in declared if selection.has_all_of(key)]
    scene = look(tenant, scene_for(environment, declared, tenant), selected, whole_kinds)
    is_upsert = environment.settings.policy == "upsert"
    changes, scene = compare(selected, scene, lambda _: is_upsert)
    undeclared = [
        warning(f"--only: the files declare no {key}.", "There is nothing to plan for them.")
        for key in sorted(selection.whole_kinds - set(declared))
    ]
    warnings = only_warnings([*declarations.warnings, *undeclared, *review(changes, scene)])
    return Plan(
        environment, tenant.identity, scene, changes, unmanaged(whole_kinds, scene), warnings
    )


@contextmanager
def planned(
    environment: Environment, only: Iterable[str], listener: Listener
) -> Iterator[tuple[Plan, Tenant]]:
    """The files are checked in full before the tenant hears anything."""
    selection = Selection.parse(only)
    declarations = load_declarations(environment)
    with open_tenant(environment, listener) as tenant:
        yield make_plan(environment, declarations, tenant, selection), tenant
