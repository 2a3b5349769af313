"""GET /object-query/{objects} and /object-query/{objects}/{key}."""

import re
from collections.abc import Callable
from functools import partial

from ..calls import Call, Route
from ..exact_json import Document
from ..search import search
from . import parameters
from .objects import OBJECTS, Queryable

_ID = re.compile(r"[0-9a-fA-F]{32}")
_NOT_FIELDS = ("v1", "taxationItems", "debitTaxationItems")


def _list(queryable: Queryable, call: Call) -> Document:
    size, order = parameters.page_size(call), parameters.order(call, queryable)
    filters, after = parameters.filters(call, queryable), parameters.position(call, order)
    present = _presenter(queryable, call)
    hits = search(call.store, queryable.table, filters, size + 1, order=order, after=after)
    reply: Document = {"data": [present(hit.record) for hit in hits[:size]]}
    if len(hits) > size:
        reply["nextPage"] = parameters.cursor(hits[size - 1].position, order)
    return reply


def _get(queryable: Queryable, call: Call, key: str) -> Document:
    # A number that looks like an id is taken for one, and so is never found.
    by_number = [queryable.number] if queryable.number and not _ID.fullmatch(key) else []
    return _presenter(queryable, call)(call.existing(queryable.table, key, *by_number))


def _presenter(queryable: Queryable, call: Call) -> Callable[[Document], Document]:
    size = parameters.page_size(call)
    with_nulls = parameters.names(call, "includeNullFields") == ["true"]
    own = parameters.names(call, "fields[]") + parameters.names(call, f"{queryable.type}.fields[]")
    expanded = {
        name: parameters.names(call, f"{name}.fields[]")
        for name in parameters.expansions(call, queryable)
    }

    def select(record: Document, fields: list[str]) -> Document:
        return {
            name: value
            for name, value in record.items()
            if name not in _NOT_FIELDS
            and not name.startswith("_")
            and (with_nulls or value is not None)
            and (not fields or name.lower() in fields)
        }

    def present(record: Document) -> Document:
        shown = select(record, own)
        for name, fields in expanded.items():
            related = queryable.expansions[name](call.store, record, size)
            if isinstance(related, list):
                shown[name] = [select(each, fields) for each in related]
            elif related:
                shown[name] = select(related, fields)
        return shown

    return present


ROUTES = tuple(
    Route("GET", f"/object-query/{each.table.name}{suffix}", partial(handler, each), each.feature)
    for each in OBJECTS
    for suffix, handler in (("", _list), ("/<key>", _get))
)
