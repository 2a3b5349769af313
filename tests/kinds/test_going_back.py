"""Renames and undo on each shape of setting, none of which has code of its own for them."""

from pathlib import Path

import pytest

from tests.kinds.cases import all_cases
from zconf._kinds.registry import kind_named

CASES = all_cases()
STAYS = {  # of the update, and whether the object is listed as staying
    "reasonCodes": (set(), False),
    "agingBuckets": (set(), False),
    "currencies": (set(), True),
    "billingPeriods": (set(), True),
    "invoiceTemplates": (set(), True),
    "taxRatePeriods": ({"endDate"}, True),
    "customFields": ({"enum", "default"}, True),
}


@pytest.mark.parametrize("key", STAYS)
def test_each_shape_goes_back_or_says_what_stays(project, key):
    case, kind = CASES[key], kind_named(key)
    stays, is_listed = STAYS[key]
    project.connect(None, policy="upsert", allowCustomFieldWrites=True)
    for name, content in (case.files or {}).items():
        project.write(content, name)
    if case.needs:
        project.write(case.needs, "needs.json")
        project.apply()

    def declare(value):
        project.write({key: [value] if kind.identity else value})

    def apply(value, report):
        declare(value)
        Path(report).write_text(project.apply().out)

    def undo(report):
        done = project.run("undo", "--report", report, "--auto-approve", "--format=json", code=None)
        assert done.code == (3 if done.json["left"] else 0), done.err
        assert {each["cause"] for each in done.json["left"]} <= {"permanent"}, done.json["left"]
        return done.json

    apply(case.first, "first.json")
    if case.change:
        apply(case.first | case.change, "second.json")
        assert {each["field"] for each in undo("second.json")["left"]} == stays
        declare(case.first)
        assert stays or project.plan().actions == {}

    if getattr(kind, "can_rename", False):
        own = kind.identity[-1]
        apply(case.first | {own: "Other", "renamedFrom": case.first[own]}, "renamed.json")
        assert [each["name"] for each in undo("renamed.json")["results"]] == [
            kind.identify(case.first)
        ]
        declare(case.first)
        project.assert_in_sync()

    done = undo("first.json")
    assert bool(done["left"]) == is_listed
    assert bool(done["results"]) == (key == "currencies" or not is_listed)
    assert undo("first.json")["results"] == []
