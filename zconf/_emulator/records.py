"""The id and the stamps that documents and catalog objects start with."""

from datetime import UTC, datetime

from .calls import Call
from .exact_json import Document
from .oauth import user_id

SEEDED_AT = "2024-01-01T00:00:00+00:00"


def timestamp(seconds: float) -> str:
    return datetime.fromtimestamp(int(seconds), UTC).isoformat()


def new_record(call: Call) -> Document:
    now, user = timestamp(call.store.now), user_id(call.store.tenant_id)
    return {
        "id": call.store.new_id(),
        "createdById": user,
        "createdDate": now,
        "updatedById": user,
        "updatedDate": now,
    }
