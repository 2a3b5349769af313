"""A check-up, safe to paste into a bug report."""

import platform
import textwrap
from collections.abc import Iterator
from typing import Any

from zconf._core.text import counted
from zconf._core.version import __version__
from zconf._engine.doctor import Checkup
from zconf._views.lines import Line, prose, table
from zconf._views.view import Block, View
from zconf._zuora.client import API_VERSION

_WORDS = {
    "missing": "not in this tenant",
    "forbidden": "not readable with this OAuth client's role",
    "failed": "FAILED",
}


class CheckupView(View):
    command = "doctor"

    def __init__(self, checkup: Checkup) -> None:
        self._checkup = checkup
        problems = (each.problem for each in checkup.kinds if each.problem)
        self.diagnostics = list(dict.fromkeys(problems))

    def heading(self) -> str:
        return f"Environment {self._checkup.environment.name}"

    def blocks(self) -> Iterator[Block]:
        checkup, tenant = self._checkup, self._checkup.tenant
        is_pinned = checkup.environment.target.tenant_id
        pin = "pinned" if is_pinned else "not pinned: set tenant.tenantId"
        facts = {
            "zconf": f"{__version__} on Python {platform.python_version()}, API {API_VERSION}",
            "url": tenant.url + " (production)" * checkup.is_production,
            "credentials": "accepted",
            "tenant id": f"{tenant.tenant_id} ({pin})" if tenant.tenant_id else "not disclosed",
            "tenant name": tenant.name,
            "entity": tenant.entity_id,
            "orgs": ", ".join(tenant.org_ids),
        }
        yield list(table(((label, text) for label, text in facts.items() if text), 2))
        if supported := [each.kind for each in checkup.kinds if each.status == "supported"]:
            rows = textwrap.wrap(f"Supported: {', '.join(supported)}.", 76)
            yield [Line(f"  {row}", "dim") for row in rows]
        if others := [each for each in checkup.kinds if each.status != "supported"]:
            yield list(table(((each.kind, _WORDS[each.status]) for each in others), 2))

    def summary(self) -> Line:
        statuses = [each.status for each in self._checkup.kinds]
        if not self._checkup.is_healthy:
            unusable = statuses.count("failed") or len(statuses)
            return prose(f"{counted(unusable, 'kind')} cannot be read.", "red")
        supported = f"{statuses.count('supported')} of {len(statuses)} kinds are supported"
        return prose(f"{supported}, and their replies have the expected shapes.", "green")

    def fields(self) -> dict[str, Any]:
        checkup = self._checkup
        return {
            "zconfVersion": __version__,
            "environment": checkup.environment.name,
            "tenant": checkup.tenant.to_json(),
            "production": checkup.is_production,
            "healthy": checkup.is_healthy,
            "kinds": [{"kind": each.kind, "status": each.status} for each in checkup.kinds],
        }
