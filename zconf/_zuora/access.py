"""What a client signs in with, and what to check when that is refused."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from zconf._zuora.replies import Failure

_UUID = re.compile("-?".join(f"([0-9a-fA-F]{{{width}}})" for width in (8, 4, 4, 4, 12)))


@dataclass(frozen=True)
class Access:
    client_id: str = field(repr=False)
    client_secret: str = field(repr=False)
    entity_id: str | None = None
    org_ids: Sequence[str] = ()
    concurrency: int = 10

    @property
    def token_headers(self) -> dict[str, str]:
        """Zuora shows entity ids as 32 digits, but the token call alone wants hyphens in them."""
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        if self.entity_id:
            uuid = _UUID.fullmatch(self.entity_id)
            headers["Zuora-Entity-Ids"] = "-".join(uuid.groups()) if uuid else self.entity_id
        return headers

    def remedy(self, failure: Failure) -> str:
        if self.entity_id and not _UUID.fullmatch(self.entity_id):
            return "Set tenant.entityId to the entity's id: 32 hexadecimal digits, not its name."
        if failure.is_not_found or not (failure.from_zuora or failure.is_unauthenticated):
            return "Check that tenant.url is the tenant's REST endpoint, and any proxy settings."
        if self.entity_id and failure.is_forbidden:
            return "Check tenant.entityId, and that the OAuth client may use that entity."
        entity = " Check tenant.entityId too." if self.entity_id else ""
        return f"Check the client id and secret, and that tenant.url is their data centre.{entity}"
