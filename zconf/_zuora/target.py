"""The tenant that an environment points at."""

from pathlib import Path
from typing import NamedTuple

from zconf._core.diagnostics import Place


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
