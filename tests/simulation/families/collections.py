"""The collections that have no family of their own, as the test of every kind declares them."""

import re

from tests.kinds.cases import all_cases
from tests.simulation.intent import Intent
from zconf._kinds.registry import kind_named

WEIGHT = 1.5
_KEYS = """
    invoiceTemplates creditMemoTemplates debitMemoTemplates summaryStatementTemplates quoteTemplates
    reusableBlocks discountSettings revenueRecognitionCodes revenueEventTypes accountingPeriods
    revenueRecognitionRules financeSegmentationRules taxDateOptions
"""
_CASES = {key: case for key, case in all_cases().items() if key in _KEYS.split()}


class Sample(Intent):
    def __init__(self, key):
        self.case, self.identity = _CASES[key], kind_named(key).identity
        self.is_updatable = self.case.change is not None
        value = dict(self.case.first)
        if "file" in value:
            value["file"] = f"../{value['file']}"  # the same from every layer
        super().__init__(key, re.sub("(?=[A-Z])", "-", key).lower(), value)

    def is_copy(self, row):
        return all(row[name] == self.value[name] for name in self.identity)

    def is_met_by(self, row):
        plain = (name for name, x in self.value.items() if not isinstance(x, dict | list))
        return all(row[name] == self.value[name] for name in plain if name in row)


def declare(world):
    sample = Sample(world.random.choice(list(_CASES)))
    if any(map(sample.value.get, kind_named(sample.kind).set_after_create)):
        world.repository.settings["policy"] = "upsert"  # or the PUT would count as unasked
    for name, text in (sample.case.files or {}).items():
        path = world.repository.environment.parent / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    yield sample


def change_a_collection(world):
    sample = world.pick(Sample)
    change = {k: x for k, x in (sample.case.change or {}).items() if k not in ("file", "content")}
    sample.value |= change
    return bool(change)


EDITS = [change_a_collection]
