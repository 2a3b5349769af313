"""Which tenant and entity this is."""

from ..calls import Call
from ..exact_json import Document
from ..oauth import own_entity_id
from ..schema import TEXT, closed
from .setting import Operation, Setting

_FIELDS = ("tenantId", "tenantName", "entityID", "entityName", "status", "bannerLabel", "timeZone")


def _get(call: Call) -> Document:
    tenant_id = call.store.tenant_id
    return {
        "tenantId": tenant_id,
        "tenantName": "Local tenant",
        "entityID": call.entity_id or own_entity_id(tenant_id),
        "entityName": "Global",
        "status": "Active",
        "bannerLabel": "zconf emulator",
        "timeZone": call.behaviour.time_zone,
    }


_PROFILE = closed(dict.fromkeys(_FIELDS, TEXT), title="EntityProfileInfo")

SETTING = Setting(
    key="EntityProfileInfo",
    path="/entity-profile-info",
    description="The identity of the tenant and entity",
    reads=(Operation("GET", "", _get, None, _PROFILE),),
)
ROUTES = tuple(SETTING.routes())
