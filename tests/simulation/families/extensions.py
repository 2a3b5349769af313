"""Custom fields, whose PUT deletes any that it lacks, and custom objects."""

from tests.simulation.intent import Intent
from zconf._emulator.settings.custom_fields import custom_fields

WEIGHT = 1.5
_OBJECTS = ("Account", "Subscription")  # one starts with no field, and one with a field
_STAMPS = ("createdDate", "updatedDate")


def _fields(tenant, holder):
    with tenant.emulator._tenant.transaction(write=False) as store:
        found = custom_fields(store, holder).items()
    return {name: {k: x for k, x in each.items() if k not in _STAMPS} for name, each in found}


class Field(Intent):
    identity = ("object", "name")
    shares_its_put = True

    def __init__(self, world):
        own = {"object": world.random.choice(_OBJECTS), "name": f"F{world.serial()}__c"}
        super().__init__("customFields", "custom-fields", own | {"type": "string", "enum": ["A"]})

    def held(self, tenant):
        return [
            field | {"id": f"{holder}/{name}", "object": holder, "name": name}
            for holder in _OBJECTS
            for name, field in _fields(tenant, holder).items()
        ]

    def is_copy(self, row):
        return row["id"] == self.name

    def is_met_by(self, row):
        return row.items() >= self.value.items()

    def grow(self, label):
        self.value["enum"] = [*self.value["enum"], label]


class CustomObject(Intent):
    identity = ("object",)

    def __init__(self, world):
        value = {"object": f"o{world.serial()}", "label": "Thing", "properties": {}}
        super().__init__("customObjects", "custom-objects", value)
        self.grow("A")

    def is_written_at(self, path):
        return path.startswith("/objects/")

    def is_copy(self, row):
        return row["id"] == self.name

    def is_met_by(self, row):
        return row["schema"]["properties"].keys() >= self.value["properties"].keys()

    def grow(self, label):
        added = {f"{label}{n}__c": {"type": "integer"} for n in range(2)}
        self.value["properties"] = self.value["properties"] | added


def declare(world):
    world.repository.settings["allowCustomFieldWrites"] = True
    for _ in range(world.random.randint(1, 3)):
        yield world.random.choice([Field, Field, CustomObject])(world)


def add_a_custom_field_in_zuora(world):
    holder, theirs = world.random.choice(_OBJECTS), {"type": "string", "label": "Theirs"}
    fields = _fields(world.tenant, holder) | {f"T{world.serial()}__c": theirs}
    world.by_hand("PUT", f"/settings/custom-fields/zuora/{holder}", {"properties": fields})


def extend_further(world):
    if world.random.random() < 0.5:
        world.add(Field(world))
    else:
        world.pick(Field | CustomObject).grow(f"G{world.serial()}")


EDITS = [extend_further, add_a_custom_field_in_zuora] * 3
