"""Object Query's query string."""

import base64
import json
import re
from datetime import UTC, datetime

from ..calls import Call
from ..errors import Category, Refusal, refuse
from ..search import COMPARISONS, NUMERIC_FIELDS, Filter, Order, Position
from .objects import Queryable

_LARGEST_PAGE = 99
_FILTER = re.compile(r"(\w+)\.([A-Za-z]{2}):(.*)", re.DOTALL)
_TIMESTAMP_FIELDS = ("chargedate", "updateddate")


def _invalid(message: str) -> Refusal:
    return refuse(Category.INVALID_PARAMETER, message)


def page_size(call: Call) -> int:
    size = call.whole_number("pageSize", 10)
    if size > _LARGEST_PAGE:
        raise _invalid(f"'pageSize' must be between 1 and {_LARGEST_PAGE}.")
    return size


def names(call: Call, parameter: str) -> list[str]:
    """In lower case, whether the parameter is repeated or its value has commas."""
    return [
        name.strip().lower()
        for key, value in call.query.items(multi=True)
        if key.lower() == parameter.lower()
        for name in value.split(",")
    ]


def expansions(call: Call, queryable: Queryable) -> list[str]:
    known = {name.lower(): name for name in queryable.expansions}
    wanted = names(call, "expand[]")
    for name in wanted:
        if name not in known:
            raise _invalid(f"{queryable.type} cannot be expanded with '{name}'.")
    return [known[name] for name in wanted]


def filters(call: Call, queryable: Queryable) -> list[Filter]:
    parsed = [_filter(call, text, queryable) for text in call.query.getlist("filter[]")]
    if queryable.needs_filter and not parsed:
        raise refuse(Category.MISSING_PARAMETER, f"{queryable.type} needs a 'filter[]'.")
    return parsed


def _filter(call: Call, text: str, queryable: Queryable) -> Filter:
    match = _FILTER.fullmatch(text)
    if not match or match[2].upper() not in (*COMPARISONS, "SW", "IN"):
        raise _invalid(f"The filter '{text}' is not of the form field.OPERATOR:value.")
    field, operator, values = match[1].lower(), match[2].upper(), [match[3]]
    if field not in queryable.filterable(call.store):
        raise _invalid(f"{queryable.type} cannot be filtered by '{match[1]}'.")
    if operator == "IN":
        if not (match[3].startswith("[") and match[3].endswith("]")):
            raise _invalid(f"The values of IN in '{text}' must stand in square brackets.")
        values = match[3][1:-1].split(",")
    try:
        return Filter(field, operator, tuple(_value(field, each) for each in values))
    except (ValueError, OverflowError):
        raise _invalid(f"The filter '{text}' has a value of the wrong type.") from None


def _value(field: str, text: str) -> str | float | None:
    if text == "null":
        return None
    if field in NUMERIC_FIELDS:
        return float(text)
    if field in _TIMESTAMP_FIELDS:
        moment = datetime.fromisoformat(text)
        text = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC).isoformat()
    return text.lower()


def order(call: Call, queryable: Queryable) -> Order:
    wanted = names(call, "sort[]")
    if not wanted:
        return Order()
    field, _, direction = wanted[0].rpartition(".")
    if len(wanted) > 1 or field not in queryable.sortable or direction not in ("asc", "desc"):
        raise _invalid("'sort[]' takes one sortable field, followed by .ASC or .DESC.")
    return Order(field, descending=direction == "desc")


def cursor(position: Position, order: Order) -> str:
    parts = [order.field, order.descending, *position]
    return base64.b64encode(json.dumps(parts).encode()).decode()


def position(call: Call, order: Order) -> Position | None:
    if "cursor" not in call.query:
        return None
    try:
        parts = json.loads(base64.b64decode(call.query["cursor"], validate=True))
    except (ValueError, RecursionError):
        parts = None
    match parts:
        case [order.field, order.descending, str() | float() as value, str() as id]:
            return value, id
    raise _invalid("The cursor is not a 'nextPage' of this query.")
