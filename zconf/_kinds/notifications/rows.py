"""Objects as /events and /notifications list them, and as a PUT takes them back."""

from typing import Any, get_origin

from zconf._kinds.contract.compare import plain
from zconf._kinds.contract.fields import fields_of
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Refers, Shape
from zconf._zuora.paging import Row, counted_rows

TRIGGERS, SCHEDULED = "/events/event-triggers", "/events/scheduled-events"
DEFINITIONS = "/notifications/notification-definitions"


def listing(reader: Reader, path: str) -> list[Row]:
    first, limit = (0, 20) if path.startswith("/events/") else (1, 100)
    return reader.once(path, lambda: counted_rows(reader.client, path, first, limit))


def writable(model: Shape, row: Row) -> Value:
    """What is set of the model's fields, untrimmed, and with ids where the row has them."""
    value = {}
    for name, field in fields_of(model).items():
        key = next((x.id_field for x in field.notes if isinstance(x, Refers)), None) or name
        held = plain(row.get(key))
        if isinstance(held, dict) and not field.model:
            held = {entry: each for entry, each in held.items() if each is not None}
        elif isinstance(held, dict) and field.model:
            is_map = any(get_origin(each) is dict for each in field.notes)
            entries = {x: writable(field.model, y) for x, y in held.items() if isinstance(y, dict)}
            held = entries if is_map else writable(field.model, held)
        if held not in (None, "", {}, []):
            value[key] = held
    return value


def merged(held: Any, declared: Any, key: str = "") -> Any:
    """Nothing that is held is left out: no entry of a mapping, and no id of a list."""
    if isinstance(held, dict) and isinstance(declared, dict):
        return held | {name: merged(held.get(name), each, name) for name, each in declared.items()}
    if isinstance(held, list) and key.endswith("Ids"):
        return list(dict.fromkeys([*held, *declared]))
    return declared
