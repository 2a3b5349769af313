"""Opening a tenant, real or local, and finding out which one it is."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Any

from zconf._core.clock import Clock
from zconf._core.diagnostics import Place, refusal
from zconf._core.events import Listener
from zconf._core.text import listed, quoted
from zconf._zuora.access import Access
from zconf._zuora.client import Client
from zconf._zuora.hosts import require_trusted
from zconf._zuora.identity import Identity
from zconf._zuora.replies import ReadError
from zconf._zuora.target import Target
from zconf._zuora.throttle import Neighbours
from zconf._zuora.time_zones import zone_named


class Tenant:
    def __init__(self, target: Target, client: Client) -> None:
        self.target = target
        self.client = client
        self.is_production = target.is_production
        self.schemas: dict[str, Any] | None = None  # the settings listing, once it has been read
        self._identity: Identity | None = None
        self._known_profile: dict[str, Any] | None = None
        self._zone: tzinfo | None = None

    @property
    def identity(self) -> Identity:
        """Raises unless this is the tenant that `tenantId` pins."""
        # Not a cached_property: in Python 3.11, all tenants would share its lock.
        self._identity = self._identity or self._identify()
        return self._identity

    def sign_in(self, neighbours: Neighbours) -> None:
        """Many tenants have one host, and one has many clients. Only the token tells which."""
        self.client.join(neighbours, self.target.client_key)
        self.client.join(neighbours, (self.target.address, self.client.tenant_in_scope))

    def today(self) -> str:
        """In the tenant's time zone. It costs no call once the identity is known."""
        self._zone = self._zone or self._find_zone()
        return self.client.clock.now().astimezone(self._zone).date().isoformat()

    def _find_zone(self) -> tzinfo:
        name = str(self._profile().get("timeZone") or "").strip()
        zone = zone_named(name) if name else UTC
        if not zone:
            self.client.listener.notice(
                f"The tenant's time zone {quoted(name)} is not known: taking today's date in UTC."
            )
        return zone or UTC

    def _identify(self) -> Identity:
        profile = self._profile()
        tenant_id = profile.get("tenantId") or self.client.tenant_in_scope
        identity = Identity(
            url=self.target.url,
            tenant_id=str(tenant_id) if tenant_id else None,
            name=str(profile.get("tenantName") or "") or None,
            entity_id=self.target.entity_id or str(profile.get("entityID") or "") or None,
            org_ids=tuple(sorted(self.target.org_ids)),
        )
        pinned = self.target.tenant_id
        if pinned and pinned != identity.tenant_id:
            raise refusal(
                f"This environment is pinned to tenant {quoted(pinned)}, but the credentials "
                f"open {identity}.",
                "Use that tenant's credentials, or correct tenantId.",
                self.target.pin_place,
            )
        return identity

    def _profile(self) -> dict[str, Any]:
        if self._known_profile is None:
            self._known_profile = self._read_profile()
        return self._known_profile

    def _read_profile(self) -> dict[str, Any]:
        try:
            profile = self.client.read("/settings/entity-profile-info")
        except ReadError as problem:
            if problem.failure.is_forbidden or problem.failure.is_not_found:
                return {}  # the token's scope names the tenant too
            raise
        return profile if isinstance(profile, dict) else {}


def _credentials(names: Sequence[str], place: Place | None) -> list[str]:
    values = [os.environ.get(name, "").strip() for name in names]
    if missing := [name for name, value in zip(names, values, strict=True) if not value]:
        raise refusal(
            f"{listed(missing)} {'is' if len(missing) == 1 else 'are'} not set.",
            "Export the id and secret of an OAuth client of this tenant under those names.",
            place,
        )
    for name, value in zip(names, values, strict=True):
        if value.encode(errors="ignore").decode() != value:
            hint = "Copy it from Zuora again."
            raise refusal(f"{name} holds bytes that are not text.", hint, place)
    return values


def _open_local(database: Path, stack: ExitStack) -> tuple[Any, list[str]]:
    from zconf._emulator import CLIENT_ID, CLIENT_SECRET, Emulator, EmulatorError

    try:
        emulator = Emulator(database)
    except EmulatorError as problem:
        raise refusal(str(problem)) from problem
    stack.callback(emulator.close)
    return emulator, [CLIENT_ID, CLIENT_SECRET]


@contextmanager
def connect(target: Target, clock: Clock, listener: Listener) -> Iterator[Tenant]:
    from zconf._zuora.wire import Wire  # and with it httpx, which `validate` does without

    with ExitStack() as stack:
        if target.database:
            emulator, (client_id, secret) = _open_local(target.database, stack)
            wire = Wire("http://localhost", emulator)
        else:
            require_trusted(target.url, target.place)
            client_id, secret = _credentials(target.credential_names, target.place)
            wire = Wire(target.url)
        stack.callback(wire.close)
        access = Access(client_id, secret, target.entity_id, target.org_ids, target.concurrency)
        yield Tenant(target, Client(wire, access, clock, listener))
