"""A read-only check of a tenant. Nothing that it reports names a billing object."""

from dataclasses import dataclass
from typing import Literal

from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of
from zconf._core.events import Listener
from zconf._engine.planning.planner import open_tenant
from zconf._kinds.contract.objects import Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.registry import KEYS, readable
from zconf._zuora.identity import Identity
from zconf._zuora.replies import ReadError


@dataclass(frozen=True)
class Support:
    kind: str
    status: Literal["supported", "missing", "forbidden", "failed"]
    problem: Diagnostic | None = None


@dataclass(frozen=True)
class Checkup:
    environment: Environment
    tenant: Identity
    is_production: bool
    kinds: list[Support]

    @property
    def is_healthy(self) -> bool:
        statuses = {each.status for each in self.kinds}
        return "supported" in statuses and "failed" not in statuses


def examine(environment: Environment, listener: Listener) -> Checkup:
    with open_tenant(environment, listener) as tenant:
        identity = tenant.identity
        reader = Reader(tenant, dict.fromkeys(KEYS), Scene({}), readable)

        def support(key: str) -> Support:
            try:
                readable(key).probe(reader)
            except ZconfError as problem:
                failure = problem.failure if isinstance(problem, ReadError) else None
                if failure and reader.lacks(key, failure):
                    return Support(key, "missing")
                if failure and failure.is_forbidden:
                    return Support(key, "forbidden")
                return Support(key, "failed", diagnostics_of(problem)[0])
            return Support(key, "supported")

        kinds = tenant.client.each(support, KEYS)
        return Checkup(environment, identity, tenant.is_production, kinds)
