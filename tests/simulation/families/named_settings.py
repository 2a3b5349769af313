"""Sequence sets, and the other settings that are known by a name."""

import re
from collections.abc import Callable
from typing import NamedTuple

from tests.simulation.hints import Hint
from tests.simulation.intent import Intent
from tests.simulation.quirks import REFUSES_DUPLICATES, Quirk
from tests.support import samples

WEIGHT = 7
SETS = "sequenceSets"


class Kind(NamedTuple):
    stored: str
    fields: Callable  # of a label that is unique to the object, and a variant, 0 or 1
    identity: tuple = ("name",)
    is_deletable: bool = False


def _set(label, variant):
    memos = {"prefix": f"{label}-C{variant}", "startNumber": 1}
    return samples.sequence_set(label, 10, creditMemo=memos)


def _group(label, variant):
    return samples.invoice_group(label, ["Name", "SoldToContactId"][variant])


_KINDS = {
    SETS: Kind("sequence-sets", _set, is_deletable=True),
    "invoiceGroups": Kind("invoice-groups", _group, is_deletable=True),
    "paymentTerms": Kind(
        "payment-terms", lambda _, n: {"intervalNumber": 10 + n}, is_deletable=True
    ),
    "reasonCodes": Kind(
        "reason-codes",
        lambda _, n: {"reasonCodeTransactionType": "DebitMemo", "isActive": not n},
        ("reasonCodeTransactionType", "reasonCodeName"),
    ),
    "unitsOfMeasure": Kind(
        "units-of-measure", lambda _, n: {"displayAs": f"U{n}"}, is_deletable=True
    ),
    "communicationProfiles": Kind("communication-profiles", lambda _, n: {"description": f"P{n}"}),
    "chartOfAccounts": Kind(
        "chart-of-accounts", lambda _, n: {"type": "Cash", "notes": f"N{n}"}, ("type", "name")
    ),
}


class Setting(Intent):
    """Its label, such as X3, is in every spelling of its name and in no other object's."""

    def __init__(self, kind, label, name):
        self.label, self.identity = label, _KINDS[kind].identity
        self.name_field = self.identity[-1]
        super().__init__(kind, _KINDS[kind].stored, {self.name_field: name})
        self.value = self.variant(0)

    @property
    def path(self):
        return f"/{'v1' if self.kind == SETS else 'settings'}/{self.stored}"

    def variant(self, number):
        name = {self.name_field: self.value[self.name_field]}
        return _KINDS[self.kind].fields(self.label, number) | name

    def is_copy(self, row):
        return self.label in row[self.name_field].upper()

    def is_met_by(self, row):
        if row[self.name_field] in self.value.get("renamedFrom", ()):
            return False
        declared = self.value.keys() - {self.name_field, "renamedFrom"}
        return all(_is_met(self.value[name], row[name]) for name in declared)


def _is_met(declared, held):
    if isinstance(declared, dict) and "prefix" in declared:
        is_far_enough = held["startNumber"] >= declared["startNumber"]
        return is_far_enough and held["prefix"] == declared["prefix"]
    return held == declared


def _new(world, kind):
    label = f"X{world.serial():02}"
    spellings = [label, label.lower(), *[f"The  {label}"] * (kind != SETS)]
    return Setting(kind, label, world.random.choice(spellings))


def _spend_its_prefix(world, setting):
    """No read shows that a deleted set used it for another type, so Zuora refuses the batch."""
    memos = {"prefix": setting.value["invoice"]["prefix"], "startNumber": 1}
    old = samples.sequence_set(f"OLD{world.serial()}", debitMemo=memos)
    (created,) = world.by_hand("POST", setting.path, {SETS: [old]})[SETS]
    world.by_hand("DELETE", f"{setting.path}/{created['id']}")


def declare(world):
    random = world.random
    for kind in dict.fromkeys(random.sample([*_KINDS, SETS, SETS], random.choice([1, 1, 2]))):
        is_single = kind == "invoiceGroups" and REFUSES_DUPLICATES in world.quirks
        for index in range(1 if is_single else random.randint(1, 7 if kind == SETS else 2)):
            setting = _new(world, kind)
            if random.random() < 0.3:
                held = setting.variant(random.randint(0, 1))
                if kind == SETS:
                    held["invoice"]["startNumber"] = random.choice([5, 10, 500])
                world.by_hand("POST", setting.path, {kind: [held]} if kind == SETS else held)
            elif kind == SETS and random.random() < 0.08:
                _spend_its_prefix(world, setting)
            elif kind == "reasonCodes" and index == 0 and world.is_upsert:
                setting.value["isDefault"] = True
            yield setting


def add_a_setting(world):
    kind = world.pick(Setting).kind
    if kind == "invoiceGroups":
        return False
    world.add(_new(world, kind))
    return True


def change_a_setting(world):
    if setting := world.pick(Setting, lambda each: "isDefault" not in each.value):
        first, second = setting.variant(0), setting.variant(1)
        changes = [name for name in first if first[name] != second[name]]
        other = second if all(setting.value[x] == first[x] for x in changes) else first
        setting.value |= {name: other[name] for name in changes}
    return bool(setting)


def rename_a_setting(world):
    def can_be_renamed(each):
        names = {row[each.name_field] for row in world.copies(each)}
        return each.kind != "invoiceGroups" and names <= {each.value[each.name_field]}

    if setting := world.pick(Setting, can_be_renamed):
        value, field = setting.value, setting.name_field
        value["renamedFrom"] = [*value.get("renamedFrom", ()), value[field]]
        value[field] = f"{setting.label}-R{world.serial()}"
        world.old_plan = None  # it would create the old name again
    return bool(setting)


def delete_a_setting_in_zuora(world):
    if setting := world.pick(Setting, lambda x: _KINDS[x.kind].is_deletable and world.copies(x)):
        world.by_hand("DELETE", f"{setting.path}/{world.copies(setting)[0]['id']}")
    return bool(setting)


def _respelling(respell):
    def rewrite(_world, path, body):
        if any(kind.stored in path for kind in _KINDS.values()):
            for entry in body.get(SETS, [body]):
                for field in entry.keys() & {"name", "reasonCodeName"}:
                    entry[field] = respell(entry[field])

    return rewrite


def adopt_zuoras_spelling(world, _intent, match):
    said = [each.rpartition("/")[2] for each in re.findall('"(.+?)"', match.string)]
    has_changed = False
    for setting in world.all(Setting):
        for held in (row[setting.name_field] for row in world.copies(setting)):
            if held in said and held != setting.value[setting.name_field]:
                setting.value[setting.name_field], has_changed = held, True
    return has_changed


def choose_another_prefix(_world, setting, _match):
    setting.value["invoice"] = setting.value["invoice"] | {"prefix": f"{setting.label}-J"}


EDITS = [add_a_setting, change_a_setting, rename_a_setting, *[delete_a_setting_in_zuora] * 2]
QUIRKS = [
    Quirk("capitalises_names", 0.1, rewrite=_respelling(str.upper)),
    Quirk("collapses_spaces", 0.1, rewrite=_respelling(lambda name: " ".join(name.split()))),
]
HINTS = [
    Hint(r"[Ss]pell it", adopt_zuoras_spelling),
    Hint(r"has been used for", choose_another_prefix),
]
