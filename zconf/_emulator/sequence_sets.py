"""Sequence sets, the rules for their prefixes, and the document numbers that they issue."""

from .behaviour import INVOICE_SETTLEMENT, Behaviour
from .calls import Call, Route, create_in_order
from .errors import Category, Refusal, refuse
from .exact_json import Document
from .schema import ANY_OBJECT, array, checked, closed, integer, text
from .store import Store, Table, derived_id

TABLE = Table("sequence-sets", ("name", "sequenceSetNumber"))

_DEFAULT_PREFIXES = {
    "invoice": "INV",
    "creditMemo": "CM",
    "debitMemo": "DM",
    "payment": "P-",
    "refund": "R-",
}
_MEMOS = ("creditMemo", "debitMemo")
_RESERVED = {"PREVIEW-", "TMP-INV-", "TMP-CM-", "TMP-DM-", "PM-", "PG-", "P-", "R-"}

_NUMBERING = {
    "prefix": {**text(16, 1), "pattern": "^[A-Za-z0-9][A-Za-z0-9_-]*$"},
    "startNumber": integer(1, 10**20 - 1),
}
_NAME = {**text(15, 1), "pattern": "^[A-Za-z0-9][A-Za-z0-9-]*$"}
_BATCH = closed({"sequenceSets": array(ANY_OBJECT, 100, 1)}, "sequenceSets")
_NEW_SET = closed(
    {
        "name": _NAME,
        "sequenceSetNumber": text(32),
        **dict.fromkeys(_DEFAULT_PREFIXES, closed(_NUMBERING, "prefix", "startNumber")),
    },
    "name",
    "invoice",
)
_CHANGES = closed({"name": _NAME, **dict.fromkeys(_DEFAULT_PREFIXES, closed(_NUMBERING))})


def default_id(store: Store) -> str:
    return derived_id(store.tenant_id, "DEFAULT")


def seed(store: Store) -> None:
    default: Document = {"id": default_id(store), "name": "DEFAULT"}
    for kind, prefix in _DEFAULT_PREFIXES.items():
        default[kind] = {"prefix": prefix, "startNumber": 1}
        store.set_note(f"prefix:{prefix}", kind)
    store.add(TABLE, default)


def shown(sequence_set: Document, behaviour: Behaviour) -> Document:
    if INVOICE_SETTLEMENT in behaviour.features:
        return sequence_set
    return {field: value for field, value in sequence_set.items() if field not in _MEMOS}


def issue_number(call: Call, set_id: str, kind: str) -> str:
    """The next number for a kind of document. Sets that share a prefix share its counter."""
    sequence_set = call.existing(TABLE, set_id)
    if kind not in sequence_set:
        sequence_set = call.existing(TABLE, default_id(call.store))
    numbering = sequence_set[kind]
    prefix = numbering["prefix"]
    counter = max(numbering["startNumber"], _minimum(call.store, prefix))
    numbering["startNumber"] = counter + 1
    call.store.set_note(f"minimum:{prefix}", counter + 1)
    call.store.update(TABLE, sequence_set)
    return f"{prefix}{counter:08}"


def _minimum(store: Store, prefix: str) -> int:
    return int(store.note(f"minimum:{prefix}", 1))


def _list(call: Call) -> Document:
    if "page" in call.query and "pageSize" not in call.query:
        raise refuse(Category.MISSING_PARAMETER, "'page' needs 'pageSize'.")
    offset, size = call.page()
    if name := call.query.get("name"):
        named = call.store.find(TABLE, "name", name)
        found = (named or call.store.find(TABLE, "sequenceSetNumber", name))[offset:][:size]
    else:
        found = call.store.scan(TABLE, offset=offset, limit=size)
    return {"sequenceSets": [shown(each, call.behaviour) for each in found], "success": True}


def _get(call: Call, key: str) -> Document:
    return {**shown(call.existing(TABLE, key), call.behaviour), "success": True}


def _create_all(call: Call) -> Document | Refusal:
    created = create_in_order(call, checked(_BATCH, call.body)["sequenceSets"], _create)
    return created if isinstance(created, Refusal) else {"sequenceSets": created, "success": True}


def _create(call: Call, entry: Document) -> Document:
    sequence_set = {"id": call.store.new_id(), **checked(_NEW_SET, entry)}
    if INVOICE_SETTLEMENT in call.behaviour.features:
        for kind in _MEMOS:
            if kind not in sequence_set:
                raise refuse(Category.MISSING_FIELD, f"'{kind}' is required.")
    _check(call, sequence_set, before={})
    call.store.add(TABLE, sequence_set)
    return sequence_set


def _update(call: Call, key: str) -> Document:
    before = call.existing(TABLE, key)
    after = dict(before)
    for field, value in checked(_CHANGES, call.body).items():
        if field == "name":
            after[field] = value
            continue
        after[field] = {"startNumber": 1, **before.get(field, {}), **value}
        if "prefix" not in after[field]:
            raise refuse(Category.MISSING_FIELD, f"'{field}.prefix' is required.")
    _check(call, after, before)
    call.store.update(TABLE, after)
    return {"success": True}


def _delete(call: Call, key: str) -> Document:
    sequence_set = call.existing(TABLE, key)
    if key == default_id(call.store):
        raise refuse(Category.RULE, "The default sequence set cannot be deleted.")
    call.store.remove(TABLE, sequence_set)
    return {"success": True}


def _check(call: Call, after: Document, before: Document) -> None:
    """Check what differs from `before`, and give its prefixes to their document types."""
    changed = {field: value for field, value in after.items() if value != before.get(field)}
    for field in TABLE.keys:
        taken = field in changed and call.store.find(TABLE, field, changed[field])
        if taken and not call.behaviour.accept_duplicates:
            message = f"A sequence set with the {field} '{changed[field]}' already exists."
            raise refuse(Category.RULE, message)
    for kind in _DEFAULT_PREFIXES:
        if kind not in changed:
            continue
        if kind in _MEMOS and INVOICE_SETTLEMENT not in call.behaviour.features:
            raise refuse(Category.RULE, f"'{kind}' needs the Invoice Settlement feature.")
        prefix = changed[kind]["prefix"]
        if prefix != before.get(kind, {}).get("prefix"):
            _take_prefix(call.store, kind, prefix)
        if changed[kind]["startNumber"] < (minimum := _minimum(call.store, prefix)):
            message = f"The start number for the prefix '{prefix}' must be at least {minimum}."
            raise refuse(Category.RULE, message)


def _take_prefix(store: Store, kind: str, prefix: str) -> None:
    if prefix in _RESERVED:
        raise refuse(Category.INVALID_VALUE, f"The prefix '{prefix}' is reserved.")
    if kind in ("payment", "refund") and prefix[-1].isdigit():
        raise refuse(Category.INVALID_VALUE, f"The {kind} prefix '{prefix}' ends in a digit.")
    if (owner := store.note(f"prefix:{prefix}", kind)) != kind:
        message = f"The prefix '{prefix}' has been used for {owner}, so {kind} cannot use it."
        raise refuse(Category.RULE, message)
    store.set_note(f"prefix:{prefix}", kind)


ROUTES = (
    Route("GET", "/v1/sequence-sets", _list),
    Route("POST", "/v1/sequence-sets", _create_all),
    Route("GET", "/v1/sequence-sets/<key>", _get),
    Route("PUT", "/v1/sequence-sets/<key>", _update),
    Route("DELETE", "/v1/sequence-sets/<key>", _delete),
)
