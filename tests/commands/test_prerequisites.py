"""What a promoted object refers to must be in the target, or come along."""

import re
import shlex

import pytest

from tests.kinds.cases.tax import CODE, PERIOD
from tests.support.samples import invoice_group

PROMOTE = ("promote", "dev", "prod")
OPEN = {"policy": "upsert", "allowCustomFieldWrites": True}
REGION = {"object": "Subscription", "name": "Zone__c", "type": "string"}


@pytest.fixture
def prod(project, tenant, new_tenant):
    prod = new_tenant()
    project.connect(tenant, **OPEN)
    project.connect(prod, "prod", **OPEN)
    return prod


def made_by_hand(project, declarations):
    path = project.write(declarations)
    project.apply("dev")
    path.unlink()


@pytest.mark.parametrize(
    ("declarations", "kind", "brought"),
    [
        ({"taxCodes": [CODE], "taxRatePeriods": [PERIOD]}, "taxRatePeriods", "taxCodes/VAT FR"),
        (
            {"customFields": [REGION], "invoiceGroups": [invoice_group("G", "Zone__c")]},
            "invoiceGroups",
            "customFields/Subscription/Zone__c",
        ),
    ],
)
def test_the_hint_brings_what_is_missing(project, prod, declarations, kind, brought):
    made_by_hand(project, declarations)
    before = project.files()
    flag = shlex.split(re.search("Add (--only .*)\\.", project.errors(*PROMOTE, "--only", kind))[1])
    assert flag == ["--only", brought]
    assert project.files() == before
    project.run(*PROMOTE, "--only", kind, *flag, "--apply", "--auto-approve")
    project.run("diff", "dev", "prod", "--only", kind, "--detailed-exitcode")


def test_in_a_sweep_the_object_is_skipped_and_the_rest_goes_on(project, prod):
    terms = [{"name": "Net 7", "intervalNumber": 7}]
    made_by_hand(project, {"taxCodes": [CODE], "taxRatePeriods": [PERIOD], "paymentTerms": terms})
    outcome = project.run(*PROMOTE, "--only", "*", "--exclude", "taxCodes", "--format", "json")
    skipped = outcome.json["promotion"]["skipped"]
    assert [(x["kind"], x["reason"]) for x in skipped] == [("taxRatePeriods", "reference")]
    assert '--exclude "taxCodes" holds it back' in outcome.err
    assert outcome.actions == {"Net 7": "create"}


def test_a_field_that_neither_tenant_lists_is_left_to_the_plan(project, tenant, prod):
    """Zuora's list of custom fields leaves out the legacy ones."""
    for each in (tenant, prod):
        each.rewrite("POST", "/settings/batch-requests", without_cost_centre)
    tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("G", "CostCenter__c"))
    assert project.run(*PROMOTE, "--format", "json").actions == {"G": "create"}


def without_cost_centre(value):
    if isinstance(value, dict):
        return {key: without_cost_centre(x) for key, x in value.items() if key != "CostCenter__c"}
    return [without_cost_centre(each) for each in value] if isinstance(value, list) else value


def test_a_name_that_only_files_have_is_no_match(project, prod):
    project.write({"paymentTerms": [{"name": "Ghost"}]})
    assert "in either tenant" in project.errors(
        "diff", "dev", "prod", "--only", "paymentTerms/Ghost"
    )
