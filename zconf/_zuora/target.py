"""The tenant that an environment points at."""

import os
from pathlib import Path
from typing import NamedTuple

from zconf._core.diagnostics import Place
from zconf._zuora.hosts import is_production


class Target(NamedTuple):
    url: str  # "local:" and the path as written, for a local tenant
    database: Path | None
    credential_names: tuple[str, str]
    tenant_id: str | None
    entity_id: str | None
    org_ids: tuple[str, ...]
    concurrency: int
    settle_seconds: float
    place: Place | None = None
    pin_place: Place | None = None

    @property
    def address(self) -> str:
        """Where it is, however the path of a local one is spelt."""
        return os.path.realpath(self.database) if self.database else self.url

    @property
    def client_key(self) -> tuple[str, tuple[str, str]]:
        """Targets that agree on this are one tenant, which is known before any call."""
        return self.address, self.credential_names

    @property
    def is_production(self) -> bool:
        return not self.database and is_production(self.url)
