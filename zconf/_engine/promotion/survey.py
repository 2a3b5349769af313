"""A tenant's settings in the form in which files would declare them."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

from zconf._config.declarations import Declarations
from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, refusal, warning
from zconf._core.events import Listener
from zconf._core.text import folded
from zconf._core.threads import side_by_side
from zconf._engine.planning.planner import open_tenant
from zconf._engine.planning.renames import renames_in
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.coverage import Coverage, portable_kind
from zconf._engine.promotion.renames import named_as
from zconf._engine.promotion.skips import Skip
from zconf._kinds.contract.nesting import Nested, lineage_of
from zconf._kinds.contract.objects import Declaration, Declared, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import permission_for, readable
from zconf._zuora.connection import Tenant
from zconf._zuora.identity import Identity
from zconf._zuora.replies import ReadError


@dataclass(frozen=True)
class Survey:
    environment: Environment
    tenant: Identity
    scene: Scene  # with nothing declared; a kind that could not be read is not in `live`
    keys: list[str]  # the covered kinds that were read
    unread: list[Skip]
    selection: Selection
    renames: Mapping[Ref, Declaration] = field(default_factory=dict)  # by former name

    @cached_property
    def held(self) -> list[tuple[Ref, LiveObject]]:
        """Selected or not, and under its new name if the files rename it."""
        return [
            (self._ref(key, each), each)
            for key in self.keys
            for each in sorted(self.scene.live[key].objects, key=lambda each: each.name)
        ]

    def _ref(self, key: str, live: LiveObject) -> Ref:
        heir = self.renames.get(ref := Ref(key, live.name))
        return heir.ref if heir and heir.name not in self.scene.live[key].by_name else ref

    @cached_property
    def ambiguous(self) -> frozenset[Ref]:
        """More than one object answers to each of these, or to one that it is nested in."""
        found = set(_ambiguous(ref for ref, _ in self.held))
        for key in {ref.kind for ref in found if isinstance(portable_kind(ref.kind), Nested)}:
            names = (ref.name for ref, _ in self.held if ref.kind == key)
            found |= {
                Ref(key, x) for x in names if any(Ref(key, y) in found for y in lineage_of(x))
            }
        return frozenset(ref for ref in found if ref in self.selection)

    @cached_property
    def objects(self) -> dict[Ref, LiveObject]:
        return {
            ref: x for ref, x in self.held if ref in self.selection and ref not in self.ambiguous
        }

    @property
    def ignored(self) -> set[Ref]:
        return {ref for ref, _ in self.held if self.selection.ignores(ref)}

    @property
    def lacking(self) -> list[str]:
        return [each.kind for each in self.unread if each.reason == "unsupported"]

    @property
    def skipped(self) -> list[Skip]:
        name = self.environment.name
        why, hint = f"more than one has this name in {name}", "In Zuora, rename all but one."
        twins = [Skip(*ref, "ambiguous", name, why, hint) for ref in sorted(self.ambiguous)]
        return [*self.unread, *twins]

    @property
    def warnings(self) -> list[Diagnostic]:
        causes = {
            "unsupported": "has no {}, so they are skipped",
            "forbidden": "does not let this client read {}, so they are skipped",
            "unreadable": "gave no usable answer for {}, so they are skipped",
            "ambiguous": "has more than one {}, letter case aside, so it is skipped",
        }
        tenant = f"The tenant of {self.environment.name}"
        return [
            warning(f"{tenant} {causes[x.reason].format(x.subject)}.", x.hint) for x in self.skipped
        ]

    def own_name(self, ref: Ref) -> Value:
        """As the tenant has it, renamed or not. Empty for a page."""
        return {x: self.objects[ref].value.get(x) for x in portable_kind(ref.kind).identity[-1:]}

    def portable(self, ref: Ref) -> Value:
        kind, live = portable_kind(ref.kind), self.objects[ref]
        value = kind.portable(live, self.scene.live[ref.kind])
        if live.name == ref.name:
            return value
        return named_as(self.renames[Ref(ref.kind, live.name)], value)


def survey_tenants(
    environments: Sequence[Environment],
    files: Collection[Declarations],
    coverage: Coverage,
    listener: Listener,
) -> list[Survey]:
    def survey(environment: Environment) -> Survey:
        with open_tenant(environment, listener) as tenant:
            return survey_of(environment, tenant, coverage, files)

    # Two entities of one tenant would get twice its share of calls at once.
    workers = len({each.target.url for each in environments})
    surveys = side_by_side(survey, environments, workers)
    for first, second in combinations(surveys, 2):
        require_two_tenants(first, second)
    return settled(surveys, files, coverage)


def _aligned(surveys: Sequence[Survey], files: Collection[Declarations]) -> Iterator[Survey]:
    """Where any of them tells nested namesakes apart, all do."""
    named = [ref for survey in surveys for ref, _ in survey.held]
    named += [ref for each in files for layer in each.layers for ref in layer]
    for survey in surveys:
        live = dict(survey.scene.live)
        for key in survey.keys:
            if isinstance(kind := portable_kind(key), Nested):
                live[key] = kind.aligned(live[key], (x.name for x in named if x.kind == key))
        yield replace(survey, scene=replace(survey.scene, live=live))


def _following(survey: Survey, renames: Mapping[Ref, Declaration]) -> Survey:
    for (key, old), heir in renames.items():
        if snapshot := survey.scene.live.get(key):
            snapshot.formerly[heir.name] = [*snapshot.formerly.get(heir.name, ()), old]
    return replace(survey, renames=renames)


def settled(
    surveys: Sequence[Survey], files: Collection[Declarations], coverage: Coverage
) -> list[Survey]:
    """They share one selection, settled among all that the tenants and `files` have."""
    surveys = list(_aligned(surveys, files))
    renames = renames_in(*(each.by_kind for each in files))
    surveys = [_following(each, renames) for each in surveys]
    known = [ref for survey in surveys for ref, _ in survey.held]
    declared = [ref for each in files for layer in each.layers for ref in layer]
    where = {1: "in the tenant", 2: "in either tenant"}.get(len(surveys), "in any tenant")
    read = {key for survey in surveys for key in survey.keys}
    selection = coverage.selection.following(renames).settled([*known, *declared], read, where)
    if len(surveys) > 1:  # a name that only files have would compare nothing, and find a match
        Selection(selection.only).settled(known, read, where)
    return [replace(survey, selection=selection) for survey in surveys]


def survey_of(
    environment: Environment, tenant: Tenant, coverage: Coverage, files: Iterable[Declarations]
) -> Survey:
    keys, name = coverage.keys, environment.name
    refused: list[ZconfError] = []
    filed: Declared = {}
    for key, declared in (each for own in files for each in own.by_kind.items()):
        filed[key] = filed.get(key, {}) | declared
    reader = Reader(tenant, dict.fromkeys(keys), Scene({}, filed=filed), readable)

    def unreadable(key: str, problem: ZconfError) -> Skip:
        if not coverage.is_extra(key, name):
            raise problem
        refused.append(problem)
        why = f"the tenant of {name} gave no usable answer"
        return Skip(key, None, "unreadable", name, why, diagnostics_of(problem)[0].message)

    def read(key: str) -> Snapshot | Skip:
        try:
            return reader.snapshot(key)
        except ReadError as problem:
            if key not in coverage.selection.kinds and reader.lacks(key, problem.failure):
                why = f"the tenant of {name} does not support them"
                hint = "`zconf doctor` lists what it supports."
                return Skip(key, None, "unsupported", name, why, hint)
            if not problem.failure.is_forbidden:
                return unreadable(key, problem)
            skip = _forbidden(key, name)
            if coverage.is_wanted(key, name):
                message = f"Cannot read the {key} of {name}. {diagnostics_of(problem)[0].message}"
                raise refusal(message, skip.hint) from None
            refused.append(problem)
            return skip
        except ZconfError as problem:
            return unreadable(key, problem)

    identity = tenant.identity
    found = dict(zip(keys, tenant.client.each(read, keys), strict=True))
    live = {key: each for key, each in found.items() if isinstance(each, Snapshot)}
    if refused and not live:  # not one kind's permission, but the wrong role, entity or orgs
        raise refused[0]
    unread = [each for each in found.values() if isinstance(each, Skip)]
    scene = replace(reader.scene, live=live)
    return Survey(environment, identity, scene, list(live), unread, coverage.selection)


def _forbidden(key: str, environment: str) -> Skip:
    permission = permission_for(key)
    needed = f'the permission "{permission}"' if permission else "permission to read them"
    why = f"the OAuth client of {environment} lacks {needed}"
    hint = f"Give its user's role {needed}, or add --exclude {key}."
    return Skip(key, None, "forbidden", environment, why, hint)


def _address(survey: Survey) -> tuple[object, ...]:
    """Tenant ids repeat across data centres and databases, and a tenant may withhold its own."""
    target, tenant = survey.environment.target, survey.tenant
    return target.address, tenant.tenant_id or target.credential_names, *tenant.fingerprint[1:]


def require_two_tenants(first: Survey, second: Survey) -> None:
    if _address(first) == _address(second):
        raise refusal(
            f"{first.environment.name} and {second.environment.name} are the same tenant: "
            f"{second.tenant.in_full()}.",
            "Check the tenant of each, and that each has its own credentials, under its own "
            "clientIdEnv and clientSecretEnv.",
            second.environment.origin.at("tenant"),
        )


def _ambiguous(refs: Iterable[Ref]) -> Iterator[Ref]:
    groups: dict[Ref, list[Ref]] = {}
    for ref in refs:
        groups.setdefault(Ref(ref.kind, folded(ref.name)), []).append(ref)
    return (ref for group in groups.values() if len(group) > 1 for ref in group)
