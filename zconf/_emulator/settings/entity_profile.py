"""Which tenant and entity this is, with its address and banner."""

from dataclasses import replace

from ..calls import Call
from ..exact_json import Document
from ..oauth import own_entity_id
from ..schema import BOOLEAN, TEXT, closed
from .page import Page, choice
from .setting import Operation

_IDENTITY = ("tenantId", "tenantName", "entityID", "entityName", "status", "timeZone")
_ADDRESS = ("address1", "address2", "city", "state", "postalCode", "country", "email")
_WRITTEN, _READ = "displayBanner", "displayEnvironmentBanner"


class _Profile(Page):
    def operations(self) -> tuple[Operation, ...]:
        fields = {**self._schemas, **dict.fromkeys(_IDENTITY, TEXT)}
        fields[_READ] = fields.pop(_WRITTEN)
        page = closed(fields, title=self.key)
        return tuple(replace(each, response=page) for each in super().operations())

    def _get(self, call: Call) -> Document:
        tenant_id, values = call.store.tenant_id, super()._get(call)
        values.setdefault(_READ, values.pop(_WRITTEN))
        return {
            "tenantId": tenant_id,
            "tenantName": "Local tenant",
            "entityID": call.entity_id or own_entity_id(tenant_id),
            "entityName": "Global",
            "status": "Active",
            "timeZone": call.behaviour.time_zone,
            **values,
        }


SETTING = _Profile(
    key="EntityProfileInfo",
    path="/entity-profile-info",
    description="The identity of the tenant and entity",
    fields={
        **dict.fromkeys(_ADDRESS, (TEXT, None)),
        "locale": (TEXT, "en_US"),
        "bannerLabel": (TEXT, "zconf emulator"),
        "bannerColor": choice("Teal", "Rose", "Aqua", "Navy", "Blue_Grey"),
        _WRITTEN: (BOOLEAN, True),
    },
)
ROUTES = tuple(SETTING.routes())
