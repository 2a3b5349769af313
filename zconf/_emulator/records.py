"""Times as Zuora writes them, and the stamps that documents and catalog objects start with."""

from datetime import UTC, datetime

from .calls import Call
from .exact_json import Document
from .oauth import user_id

SEEDED_AT = "2024-01-01T00:00:00+00:00"


def timestamp(seconds: float) -> str:
    return datetime.fromtimestamp(int(seconds), UTC).isoformat()


def moment(seconds: float, zone: str) -> str:
    """A time in UTC to the millisecond. Each of Zuora's services spells the zone its own way."""
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds")[:-6] + zone


def new_record(call: Call) -> Document:
    now, user = timestamp(call.store.now), user_id(call.store.tenant_id)
    return {
        "id": call.store.new_id(),
        "createdById": user,
        "createdDate": now,
        "updatedById": user,
        "updatedDate": now,
    }
