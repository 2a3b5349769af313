"""POST /v1/action/query, for the two things that no other read gives."""

import re

from ..behaviour import ENTITLEMENTS
from ..calls import Call
from ..exact_json import Document
from . import tables
from .spelling import record_name
from .writes import fault

_QUERY = re.compile(
    r"select ([\w, ]+) from (\w+)(?: where (\w+) ?= ?'([^']*)')?", re.IGNORECASE | re.ASCII
)
_FEATURE = {name.lower(): name for name in ("Id", "Name", "FeatureCode", "Status", "Description")}


def query(call: Call) -> Document:
    text = call.body.get("queryString") if isinstance(call.body, dict) else None
    match = _QUERY.fullmatch(" ".join(text.split())) if isinstance(text, str) else None
    if not match:
        return fault("MALFORMED_QUERY", "Expected: select … from … [where field = 'value'].")
    columns = {name.strip().lower() for name in match[1].split(",")}
    type, field, value = match[2].lower(), (match[3] or "").lower(), match[4]
    store = call.store.lagging(call.behaviour.read_lag)
    if type == "productrateplan":
        if columns - {"id"} != {"activecurrencies"} or field != "id":
            return fault("MALFORMED_QUERY", "Select ActiveCurrencies alone, for one plan by Id.")
        plan = store.get(tables.PLANS, value)
        currencies = [",".join(plan["v1"]["activeCurrencies"])] if plan else []
        return _reply([{"Id": value, "ActiveCurrencies": each} for each in currencies])
    if type != "feature" or ENTITLEMENTS not in call.behaviour.features:
        return fault("INVALID_TYPE", f"'{match[2]}' cannot be queried.")
    if unknown := sorted({*columns, field or "id"} - _FEATURE.keys()):
        return fault("INVALID_FIELD", f"Feature has no field '{unknown[0]}'.")
    shown = [name for key, name in _FEATURE.items() if key in {"id", *columns}]
    return _reply(
        [
            {name: feature.get(record_name(name)) for name in shown}
            for feature in store.scan(tables.FEATURES)
            if not field or feature.get(record_name(_FEATURE[field])) == value
        ]
    )


def _reply(records: list[Document]) -> Document:
    return {"records": records, "size": len(records), "done": True}
