"""What a client signs in with, the token that it gets, and what to check when that is refused."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from zconf._zuora.replies import Failure, malformed

_RENEW_AFTER = 0.9  # of a token's life
_UUID = "-?".join(f"([0-9a-fA-F]{{{width}}})" for width in (8, 4, 4, 4, 12))


@dataclass(frozen=True, eq=False, repr=False)
class Token:
    value: str
    scope: str
    renew_at: float

    @classmethod
    def given_in(cls, body: Any, asked_at: float) -> "Token":
        body = body if isinstance(body, dict) else {}
        value = body.get("access_token")
        if not isinstance(value, str) or not re.fullmatch("[!-~]+", value):
            raise malformed("POST /oauth/token", "an access_token")
        life = str(body.get("expires_in"))
        seconds = int(life) if re.fullmatch("[0-9]{1,9}", life) else 3599
        return cls(value, str(body.get("scope") or ""), asked_at + seconds * _RENEW_AFTER)

    @property
    def tenant_id(self) -> str | None:
        named = re.search(r"(?:^| )tenant\.(\S+)", self.scope)
        return named[1] if named else None


@dataclass(frozen=True, eq=False, repr=False)
class Access:
    client_id: str
    client_secret: str
    entity_id: str | None = None
    org_ids: Sequence[str] = ()
    concurrency: int = 10

    @property
    def token_form(self) -> bytes:
        form = {
            "client_id": self.client_id,
            "client_secret": self.client_secret,
            "grant_type": "client_credentials",
        }
        return urlencode(form, errors="surrogateescape").encode()

    @property
    def token_headers(self) -> dict[str, str]:
        """Zuora shows entity ids as 32 digits, but the token call alone wants hyphens in them."""
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        if self.entity_id:
            uuid = re.fullmatch(_UUID, self.entity_id)
            headers["Zuora-Entity-Ids"] = "-".join(uuid.groups()) if uuid else self.entity_id
        return headers

    def remedy(self, failure: Failure) -> str:
        if self.entity_id and not re.fullmatch(_UUID, self.entity_id):
            return "Set tenant.entityId to the entity's id: 32 hexadecimal digits, not its name."
        if failure.is_not_found or not (failure.from_zuora or failure.is_unauthenticated):
            return "Check that tenant.url is the tenant's REST endpoint, and any proxy settings."
        if self.entity_id and failure.is_forbidden:
            return "Check tenant.entityId, and that the OAuth client may use that entity."
        entity = " Check tenant.entityId too." if self.entity_id else ""
        return f"Check the client id and secret, and that tenant.url is their data centre.{entity}"
