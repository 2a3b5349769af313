"""`diff` for three or more environments."""

import pytest

from tests.support.fleet import declare, sets
from tests.support.tenant import refused

ALL = ("dev", "staging", "eu/prod")


@pytest.fixture
def applied(project, fleet):
    """eu/prod has prefixes of its own, and only staging has the term Net 45."""
    declare(project, fleet["staging"], "staging", "D")
    project.write("paymentTerms: [{name: Net 45, intervalNumber: 45}]", env="staging")
    project.apply(*ALL)
    return fleet


def diff(project, *arguments, code=0):
    return project.run("diff", *ALL, "--format", "json", *arguments, code=code).json


def cells(document, key="differences"):
    return {
        (row["name"], row["path"]): [
            f"{'*' * cell['odd']}{cell['value'] or cell['state']}" for cell in row["cells"]
        ]
        for row in document[key]
    }


def test_what_differs_runs_down_the_side_and_tenants_across(project, applied):
    assert (
        """
                         dev        staging    eu/prod
sequence set "FR"
  invoice.prefix         "DFRI-"    "DFRI-"  * "EFRI-"
  creditMemo.prefix      "DFRC-"    "DFRC-"  * "EFRC-"
  debitMemo.prefix       "DFRD-"    "DFRD-"  * "EFRD-"
payment term "Net 45"    missing  * present    missing
"""
        in project.run("diff", *ALL).out
    )
    assert '* "EFRI-"' in project.run("diff", *ALL, "--format", "markdown").out


def test_json(project, applied):
    document = diff(project, "--detailed-exitcode", code=2)
    assert [each["environment"] for each in document["environments"]] == list(ALL)
    assert cells(document)["FR", "invoice.prefix"] == ["DFRI-", "DFRI-", "*EFRI-"]
    assert cells(document)["Net 45", None] == ["missing", "*present", "missing"]
    assert document["summary"]["different"] == 2


def test_start_numbers_are_no_difference(project, fleet):
    for start, tenant in enumerate(fleet.values(), 1):
        (wanted,) = sets("FR")["sequenceSets"]
        tenant.add_sets(
            {x: y if x == "name" else y | {"startNumber": start} for x, y in wanted.items()}
        )
    outcome = project.run("diff", *ALL, "--detailed-exitcode")
    assert "No differences in 2 objects across 3 tenants." in outcome.out


def test_those_that_have_an_object_are_compared_though_another_lacks_it(project, fleet):
    project.apply("staging", "eu/prod")
    found = cells(diff(project))
    assert found["FR", None] == ["*missing", "present", "present"]
    assert found["FR", "invoice.prefix"] == ["missing", "SFRI-", "*EFRI-"]


def test_keep_ignore_and_exclude_apply(project, applied):
    declare(project, applied["eu/prod"], "eu/prod", "E", keep=["sequenceSets/FR/*.prefix"])
    document = diff(project, "--exclude", "paymentTerms/Net 45", "--detailed-exitcode")
    assert cells(document, "kept")["FR", "invoice.prefix"] == ["DFRI-", "DFRI-", "*EFRI-"]
    declare(project, applied["dev"], "dev", "D", ignore=["paymentTerms/Net*"])
    assert "ignore leaves out" in project.run("diff", *ALL, "--detailed-exitcode").out


def test_a_tenant_that_fails_hides_no_other(project, applied):
    applied["dev"].on("GET", "/v1/", lambda *_: refused(400, 50000020, "No."))
    document = diff(project, code=1)
    assert [each["failed"] for each in document["environments"]] == [True, False, False]
    assert cells(document)["FR", "invoice.prefix"] == ["failed", "DFRI-", "*EFRI-"]
    assert "Diff failed for 1 of 3 tenants" in project.run("diff", *ALL, code=1).out


def test_a_name_that_only_a_failed_environment_has_does_not_hide_the_failure(project, applied):
    project.write("a: [", env="staging")
    for command in ("diff", "plan"):
        assert "staging: " in project.errors(command, *ALL, "--only", "paymentTerms/Net 45")


def test_every_one_may_fail(project, fleet):
    project.write("a: [", env="base")
    assert "Diff failed for 3 of 3 tenants." in project.run("diff", *ALL, code=1).out


def test_what_is_skipped_is_never_a_match(project, applied):
    applied["dev"].add_sets({x: y for x, y in applied["dev"].named("FR").items() if x != "id"})
    only = ("--only", "sequenceSets", "--detailed-exitcode")
    document = diff(project, *only, code=2)
    assert cells(document)["FR", "invoice.prefix"] == ["skipped", "DFRI-", "*EFRI-"]
    assert document["summary"]["skipped"] == 1
    diff(project, *only, "--strict", code=1)


def test_one_tenant_is_not_passed_off_as_two(project, applied):
    declare(project, applied["dev"], "eu/prod", "D")
    assert "dev and eu/prod are the same tenant" in project.errors("diff", *ALL)
    assert "named twice" in project.errors("diff", "dev", "staging", "dev")


def test_a_rename_that_only_one_tenant_has_had_is_a_difference(project, applied):
    project.write("paymentTerms: [{name: 30 days, renamedFrom: Net 30}]")
    declare(project, applied["dev"], "dev", "D", policy="upsert")
    project.apply("dev")
    assert cells(diff(project))["30 days", "name"] == ["*30 days", "Net 30", "Net 30"]
