"""Zuora's actions, which create or update up to 50 objects of one type."""

from collections.abc import Iterable, Iterator
from typing import Literal

from zconf._core.batches import batches
from zconf._kinds.catalog.spelling import OBJECT_TYPES
from zconf._kinds.contract.changes import Receipt, Request
from zconf._zuora.client import Client
from zconf._zuora.paging import Row
from zconf._zuora.replies import Failure, Reply

PER_CALL = 50
# Without these, Zuora passes over a discount's targets, or a misspelt field, and reports success.
HEADERS = {"X-Zuora-WSDL-Version": "141"}
STRICTLY = "?rejectUnknownFields=true"
_PASSING = ("LOCK_COMPETITION", "REQUEST_EXCEEDED_LIMIT", "TRANSACTION_FAILED", "UNKNOWN_ERROR")


def actions(
    verb: Literal["create", "update"], depth: int, objects: Iterable[tuple[str, Row]]
) -> Iterator[Request]:
    """`objects` are each a name and its body."""
    for batch in batches(objects, PER_CALL):
        names, bodies = zip(*batch, strict=True)
        body = {"type": OBJECT_TYPES[depth], "objects": list(bodies)}
        path = f"/v1/action/{verb}{STRICTLY}"
        yield Request(path, body, list(names), update_method="POST", headers=HEADERS)


def receipt_of(request: Request, reply: Reply, client: Client) -> Receipt:
    """An action answers for each object in turn. Any other answer leaves it to a read."""
    entries = reply.body if isinstance(reply.body, list) else ()
    accepted: dict[str, str | None] = {}
    refused: dict[str, Failure] = {}
    if len(entries) == len(request.names):
        for name, entry in zip(request.names, entries, strict=True):
            if failure := client.failure_in(200, entry, reply.request_id):
                refused[name] = (
                    failure._replace(status=None) if failure.code in _PASSING else failure
                )
            elif isinstance(entry, dict) and isinstance(entry.get("Id"), str):
                accepted[name] = entry["Id"]
    return Receipt(accepted, refused)
