"""Which tenant a connection has reached."""

from typing import Any, NamedTuple


class Identity(NamedTuple):
    url: str
    tenant_id: str | None
    name: str | None
    entity_id: str | None
    org_ids: tuple[str, ...]

    def __str__(self) -> str:
        which = f"tenant {self.tenant_id}" if self.tenant_id else "an unidentified tenant"
        return f"{which} at {self.url}"

    def in_full(self) -> str:
        entity = f", entity {self.entity_id}" if self.entity_id else ""
        orgs = f", orgs {', '.join(self.org_ids)}" if self.org_ids else ""
        return f"{self}{entity}{orgs}"

    @property
    def fingerprint(self) -> tuple[str, ...]:
        """The same for every pipeline that reaches this tenant, however it spells the entity."""
        entity = (self.entity_id or "").replace("-", "").lower()
        return (self.tenant_id or self.url, entity, *self.org_ids)

    def is_same_as(self, other: "Identity") -> bool:
        """Tenant ids may repeat across data centres, so the URL counts too."""
        return (self.url, self.fingerprint) == (other.url, other.fingerprint)

    def to_json(self) -> dict[str, Any]:
        return {
            "url": self.url,
            "tenantId": self.tenant_id,
            "name": self.name,
            "entityId": self.entity_id,
            "orgIds": list(self.org_ids),
        }
