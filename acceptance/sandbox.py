"""The tenant under test. Of what it says, only statuses, codes and counts get into an answer."""

import os
import re
import secrets
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from zconf._kinds.sequence_sets.live import read_sets
from zconf._zuora.client import Client
from zconf._zuora.connection import Tenant
from zconf._zuora.paging import Row, rows_in
from zconf._zuora.replies import Failure, Reply

SETS = "/v1/sequence-sets"
UNITS = "/settings/units-of-measure"


class Unanswered(Exception):
    """The tenant's reply settles nothing. The text says why, and is fit for the report."""


def new_prefix() -> str:
    """Its own for each run, so that no run meets what an earlier one left."""
    return "ZCONF-" + "".join(secrets.choice("ABCDEFGHJKLMNPQRSTUVWXYZ") for _ in range(4))


def new_key() -> str:
    return f"zconf-acceptance-{os.urandom(16).hex()}"


def status_of(failure: Failure) -> str:
    """Without the message, which may name a user or another object."""
    has_code = failure.code and re.fullmatch("[0-9]{1,10}|[A-Z_]{1,40}", failure.code)
    status = f"HTTP {failure.status}" if failure.status else "no reply"
    return f"{status}, code {failure.code}" if has_code else status


def verdict(reply: Reply) -> str:
    return f"Refused ({status_of(reply.failure)})" if reply.failure else "Accepted"


@dataclass
class Sandbox:
    tenant: Tenant
    prefix: str
    lag: float = 0  # the longest that a write has been seen to stay out of reads

    @property
    def client(self) -> Client:
        return self.tenant.client

    @cached_property
    def _numbered(self) -> dict[str, str]:
        has_memos = read_sets(self.client, 0, lambda _: True).has_memos
        return {"invoice": "I", **({"creditMemo": "C", "debitMemo": "D"} if has_memos else {})}

    def name(self, label: str) -> str:
        return f"{self.prefix}-{label}"

    def numbering(self, label: str, start: int = 10) -> dict[str, Any]:
        return {"prefix": f"{self.name(label)}-", "startNumber": start}

    def sequence_set(self, label: str, **fields: Any) -> dict[str, Any]:
        parts = {field: self.numbering(label + x) for field, x in self._numbered.items()}
        return {"name": self.name(label), **parts, **fields}

    def unit(self, label: str, **fields: Any) -> dict[str, Any]:
        name = self.name(label)
        usual = {"displayAs": name, "precision": 0, "roundingMode": "Up", "active": True}
        return {"name": name, **usual, **fields}

    def write(self, method: str, path: str, body: Any, key: str | None = None) -> Reply:
        """Raises unless the tenant has accepted this, or refused it for what it holds."""
        reply = self.client.write(method, path, body, key)
        if (failure := reply.failure) and (failure.is_transient or failure.concerns_the_call):
            raise Unanswered(f"the call failed ({status_of(failure)})")
        return reply

    def post_sets(self, *sets: dict[str, Any], key: str | None = None) -> Reply:
        return self.write("POST", SETS, {"sequenceSets": sets}, key)

    def create_sets(self, *sets: dict[str, Any], key: str | None = None) -> list[Row]:
        body = _accepted(self.post_sets(*sets, key=key)).get("sequenceSets")
        rows = rows_in(body, f"POST {SETS}", "id", "name")
        if len(rows) != len(sets):
            raise Unanswered(f"the reply lists {len(rows)} of {len(sets)} sets")
        return rows

    def create_unit(self, unit: dict[str, Any], key: str | None = None) -> Row:
        return rows_in([_accepted(self.write("POST", UNITS, unit, key))], f"POST {UNITS}", "id")[0]

    def sets(self) -> list[Row]:
        """This run's."""
        live = read_sets(self.client, 0, lambda _: False).objects
        return self._own([each.value for each in live])

    def units(self) -> list[Row]:
        body = self.client.read(UNITS)
        rows = body.get("unitsOfMeasure") if isinstance(body, dict) else body
        return self._own(rows_in(rows, f"GET {UNITS}", "name"))

    def _own(self, rows: list[Row]) -> list[Row]:
        return [row for row in rows if row["name"].upper().startswith(self.prefix)]


def _accepted(reply: Reply) -> dict[str, Any]:
    if reply.failure:
        raise Unanswered(f"an ordinary create was refused ({status_of(reply.failure)})")
    return reply.body if isinstance(reply.body, dict) else {}
