"""Reading what a plan needs from the tenant."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from zconf._config.declarations import Declarations, load_declarations, scene_of
from zconf._config.environment import Environment
from zconf._core.clock import Clock
from zconf._core.diagnostics import Diagnostic, only_warnings, warning
from zconf._core.events import Listener
from zconf._engine.planning.plan import Plan, change_for, compare, review, unmanaged
from zconf._engine.planning.references import Resolver
from zconf._engine.planning.renames import renames_in
from zconf._engine.planning.selection import Selection
from zconf._kinds.contract.capabilities import Updatable
from zconf._kinds.contract.objects import Declaration, Declared, Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Reference
from zconf._kinds.registry import KEYS, readable
from zconf._zuora.connection import Tenant, connect


@contextmanager
def open_tenant(environment: Environment, listener: Listener) -> Iterator[Tenant]:
    with connect(environment.target, Clock(), listener) as tenant:
        yield tenant


def _written_references(declaration: Declaration, scene: Scene) -> Sequence[Reference]:
    kind, references = declaration.kind, declaration.checked_references
    if references and scene.live[kind.key].get(declaration.name):
        is_open = isinstance(kind, Updatable)
        return change_for(declaration, scene, may_update=True).written_references if is_open else ()
    return references


def look(
    tenant: Tenant, scene: Scene, declarations: Iterable[Declaration], also: Iterable[str] = ()
) -> Scene:
    """The scene with what the tenant holds now of these objects, and of the kinds in `also`."""
    wanted: dict[str, list[Declaration]] = {key: [] for key in also}
    context = Resolver(scene).with_context(declarations)
    for declaration in context:
        wanted.setdefault(declaration.kind.key, []).append(declaration)
    reader = Reader(tenant, wanted, scene, readable)
    live = reader.read(key for key in KEYS if key in wanted)
    scene = replace(scene, live=live, is_production=tenant.is_production, today=tenant.today())
    if scene.stage != "apply":
        # What an object refers to matters only if it is to be written.
        referred = {x.to.kind for each in context for x in _written_references(each, scene)}
        live |= reader.read(sorted(referred - live.keys()))
    return scene


def among_files(selection: Selection, files: Sequence[Declared]) -> Selection:
    """Settled among what any of these environments declares."""
    refs = (x.ref for each in files for by_name in each.values() for x in by_name.values())
    selection = selection.following(renames_in(*files)).settled(refs, KEYS, "in the files")
    undeclared = [
        warning(f"--only: the files declare no {key}.", "There is nothing to plan for them.")
        for key in sorted(selection.kinds.difference(*files))
    ]
    return replace(selection, warnings=(*selection.warnings, *undeclared))


def make_plan(
    environment: Environment, declarations: Declarations, tenant: Tenant, selection: Selection
) -> Plan:
    declared = declarations.by_kind
    everything = [each for by_name in declared.values() for each in by_name.values()]
    notices: Sequence[Diagnostic] = ()
    if not selection.is_settled:
        selection = among_files(selection, [declared])
        notices = selection.warnings
    selected = [each for each in everything if each.ref in selection]
    whole_kinds = [key for key in declared if selection.has_all_of(key)]
    scene = scene_of(environment, declared, how_to_select=selection.how_to_select)
    scene = look(tenant, scene, selected, whole_kinds)
    is_upsert = environment.settings.policy == "upsert"
    changes, scene = compare(selected, scene, lambda _: is_upsert)
    found = [*review(changes, scene), *declarations.tables.check(scene)]
    warnings = only_warnings([*declarations.warnings, *notices, *found])
    others = [ref for ref in unmanaged(whole_kinds, scene) if ref in selection]
    return Plan(environment, tenant.identity, scene, changes, others, warnings)


@contextmanager
def planned(
    environment: Environment, selection: Selection, listener: Listener
) -> Iterator[tuple[Plan, Tenant]]:
    """The files are checked in full before the tenant hears anything."""
    declarations = load_declarations(environment)
    with open_tenant(environment, listener) as tenant:
        yield make_plan(environment, declarations, tenant, selection), tenant
