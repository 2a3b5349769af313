import json
from pathlib import Path

import pytest

from tests.support.samples import invoice, invoice_group, sequence_set
from tests.support.tenant import Lost, refused

TERMS = "payment-terms"


@pytest.fixture(autouse=True)
def _upsert(project, tenant):
    project.connect(tenant, policy="upsert", allowDocuments=True)


def applied(project, content, code=0):
    project.write(content)
    report = project.apply(code=code)
    Path("applied.json").write_text(report.out)
    return report


def undo(project, *arguments, code=0, report="applied.json"):
    return project.run("undo", "--report", report, "--auto-approve", *arguments, code=code)


def left(project, code=3):
    found = undo(project, "--format", "json", code=code).json["left"]
    return {(each["name"], each["field"], each["cause"]) for each in found}


def change_by_hand(tenant, name, **fields):
    term = tenant.named(name, TERMS)
    body = {key: x for key, x in term.items() if key not in ("id", "intervalUnit")} | fields
    tenant.by_hand("PUT", f"/settings/{TERMS}/{term['id']}", body)


def test_updates_and_renames_go_back_and_a_second_undo_writes_nothing(project, tenant):
    applied(project, {"invoiceGroups": [invoice_group("G")], "sequenceSets": [sequence_set("EU")]})
    types = [TERMS, "invoice-groups", "sequence-sets", "billing-rules"]
    before = [tenant.objects(each) for each in types]
    group = invoice_group("G", "SoldToContactId")
    group["meta"]["orderLineItemGroup"] = [{"objectType": "OrderLineItem", "field": "SoldTo"}]
    other = {"name": "EU2", "renamedFrom": "EU", "invoice": {"prefix": "X", "startNumber": 9}}
    report = applied(
        project,
        {
            "paymentTerms": [{"name": "A month", "renamedFrom": "Net 30", "intervalNumber": 31}],
            "invoiceGroups": [group],
            "sequenceSets": [sequence_set("EU") | other],
            "billingRules": {"timeOfDailyInvoice": 7},
        },
    )
    (term,) = (each for each in report.json["results"] if each["kind"] == "paymentTerms")
    assert term["before"] == {"name": "Net 30", "intervalNumber": 30}
    assert term["after"] == {"name": "A month", "intervalNumber": 31}

    out = undo(project).out
    assert "31 -> 30" in out and "Undo complete: 4 updated" in out and "Revert the commit" in out
    assert [tenant.objects(each) for each in types] == before
    tenant.calls.clear()
    assert "nothing was written" in undo(project).out
    assert not tenant.writes


def test_what_has_changed_since_is_named_and_left(project, tenant):
    terms = [{"name": f"Net {n}", "intervalNumber": n + 1, "isActive": False} for n in (30, 60)]
    applied(project, {"paymentTerms": [*terms, {"name": "New", "intervalNumber": 5}]})
    change_by_hand(tenant, "Net 30", intervalNumber=32)
    change_by_hand(tenant, "New", intervalNumber=6)
    tenant.by_hand("DELETE", f"/settings/{TERMS}/{tenant.named('Net 60', TERMS)['id']}")
    tenant.by_hand("POST", f"/settings/{TERMS}", terms[1])
    assert left(project) == {
        ("Net 30", "intervalNumber", "changed"),
        ("New", "intervalNumber", "changed"),
        ("Net 60", None, "changed"),
    }
    held = {x["name"]: (x["intervalNumber"], x["isActive"]) for x in tenant.objects(TERMS)}
    assert [held[x] for x in ("Net 30", "Net 60", "New")] == [(32, True), (61, False), (6, True)]
    assert 'term "Net 30" is 32; that apply left 31' in undo(project, code=3).out


def test_what_was_created_is_deactivated_and_hands_the_default_back(project, tenant):
    reason = {"reasonCodeName": "Kind", "reasonCodeTransactionType": "DebitMemo", "isDefault": True}
    applied(
        project,
        {
            "paymentTerms": [{"name": "New", "intervalNumber": 5, "isDefault": True}],
            "reasonCodes": [reason],
            "chartOfAccounts": [{"name": "Till", "type": "Cash"}],
        },
    )
    assert left(project, 0) == left(project, 0) == set()
    assert tenant.named("Due Upon Receipt", TERMS)["isDefault"]
    assert tenant.named("New", TERMS)["isActive"] is False
    assert tenant.named("Kind", "reason-codes", "reasonCodeName")["isActive"] is False
    assert tenant.named("Till", "chart-of-accounts")["status"] == "Inactive"
    assert all(call.method != "DELETE" for call in tenant.calls)


@pytest.mark.parametrize("default", ["Due Upon Receipt", "Net 60"])
def test_a_moved_default_goes_back_unless_it_has_moved_again(project, tenant, default):
    applied(project, {"paymentTerms": [{"name": "Net 30", "isDefault": True}]})
    if default == "Net 60":
        change_by_hand(tenant, default, isDefault=True)
    undo(project, code=None)
    assert [x["name"] for x in tenant.objects(TERMS) if x["isDefault"]] == [default]


def test_what_cannot_be_undone_is_listed(project, tenant):
    applied(project, {"sequenceSets": [sequence_set("EU")]})
    raised = sequence_set("EU", invoice={"prefix": "EU-I", "startNumber": 500})
    raised["creditMemo"]["prefix"] = "OTHER"
    applied(
        project,
        {
            "sequenceSets": [raised, sequence_set("US")],
            "invoices": [invoice("A")],
            "communicationProfiles": [{"name": "Nordic"}],
        },
    )
    assert left(project) == {
        ("EU", "invoice", "permanent"),
        *((name, None, "permanent") for name in ("US", "A", "Nordic")),
    }
    held = tenant.named("EU")
    assert (held["invoice"]["startNumber"], held["creditMemo"]["prefix"]) == (500, "EU-C")


def test_a_prefix_goes_back_to_its_own_number(project, tenant):
    default = {"name": "DEFAULT", "invoice": {"prefix": "OOPS"}}
    applied(project, {"invoices": [invoice(None, key="a")]})
    keyed = [invoice(None, key=key, invoiceDate="2027-02-01") for key in "abc"][1:]
    applied(project, {"sequenceSets": [default], "invoices": keyed})
    assert left(project) == left(project) == {(key, None, "permanent") for key in "bc"}
    assert tenant.named("DEFAULT")["invoice"] == {"prefix": "INV", "startNumber": 2}


def test_text_that_was_not_set_is_emptied(project, tenant):
    applied(project, {"communicationProfiles": [{"name": "Default Profile", "description": "X"}]})
    undo(project)
    assert not tenant.named("Default Profile", "communication-profiles")["description"]


def test_the_environments_policy_and_the_question_hold(project, tenant):
    applied(project, {"paymentTerms": [{"name": "Net 30", "intervalNumber": 31}, {"name": "New"}]})
    tenant.calls.clear()
    said = project.errors("undo", "--report", "applied.json")
    assert "no terminal" in said and "--plan" not in said
    project.connect(tenant)
    assert left(project) == {("Net 30", "intervalNumber", "policy"), ("New", "isActive", "policy")}
    assert not tenant.writes


def test_one_refusal_does_not_hold_up_the_rest(project, tenant):
    renamed = {"name": "A month", "renamedFrom": "Net 30"}
    applied(project, {"paymentTerms": [renamed, {"name": "Net 60", "intervalNumber": 61}]})
    tenant.by_hand("POST", f"/settings/{TERMS}", {"name": "Net 30"})
    assert left(project) == {("A month", None, "changed")}
    assert tenant.named("Net 60", TERMS)["intervalNumber"] == 60


def test_a_failed_apply_is_undone_as_far_as_it_got(project, tenant):
    def land_unheard(_call, forward):
        forward()
        tenant.interceptors.append(lambda *_: refused(403, 1, "No"))
        raise Lost

    tenant.on("PUT", "/settings/", land_unheard, times=1)
    terms = [{"name": f"Net {n}", "intervalNumber": n + 1} for n in (30, 60)]
    report = applied(project, {"paymentTerms": terms}, code=1)
    assert report.outcomes == {"Net 30": "unconfirmed", "Net 60": "not-attempted"}
    tenant.interceptors.clear()
    assert undo(project, "--format", "json").outcomes == {"Net 30": "updated"}
    assert tenant.named("Net 30", TERMS)["intervalNumber"] == 30


def test_it_takes_its_own_part_of_a_report_on_several(project, tenant, new_tenant):
    project.connect(new_tenant(), "other", policy="upsert", extends=["../base"])
    project.connect(tenant, policy="upsert", extends=["../base"])
    project.write({"paymentTerms": [{"name": "Net 30", "intervalNumber": 31}]}, env="base")
    Path("applied.json").write_text(project.apply("dev", "other").out, encoding="utf-16")
    undo(project, "dev")
    project.assert_in_sync("other")
    assert tenant.named("Net 30", TERMS)["intervalNumber"] == 30


def test_another_tenant_is_refused(project, new_tenant):
    applied(project, {"paymentTerms": [{"name": "Net 30", "intervalNumber": 31}]})
    project.connect(other := new_tenant(), policy="upsert")
    assert "but the environment opens" in undo(project, code=1).err
    assert not other.writes


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda x: {key: each for key, each in x.items() if key != "undoFormat"}, "older zconf"),
        (lambda x: x | {"undoFormat": 2}, "newer zconf"),
        (lambda x: x | {"results": [{"kind": "paymentTerms"}]}, "is damaged"),
        (lambda x: x | {"results": [x["results"][0] | {"kind": "moons"}]}, "unknown to zconf"),
        (lambda x: {"changes": []}, "is not of an apply"),
        (lambda x: [x], "is not of an apply"),
    ],
)
def test_an_unusable_report_is_refused(project, tenant, spoil, said):
    report = applied(project, {"paymentTerms": [{"name": "Net 30", "intervalNumber": 31}]})
    Path("applied.json").write_text(json.dumps(spoil(report.json)))
    tenant.calls.clear()
    assert said in undo(project, code=1).err
    assert "cannot be read" in undo(project, report="missing.json", code=1).err
    assert not tenant.calls


def test_a_secret_is_in_no_report_and_the_rest_of_its_page_goes_back(project, new_tenant):
    fields = {"smtpPassword": {"type": "string", "default": "old-hunter"}}
    project.connect(new_tenant(extra_settings_fields={"/billing-rules": fields}), policy="upsert")
    rules = {"smtpPassword": "new-hunter", "timeOfDailyInvoice": 7}
    assert "hunter" not in applied(project, {"billingRules": rules}).out
    assert left(project) == {("billingRules", "smtpPassword", "permanent")}
    assert [x["path"] for x in project.plan().json["changes"][0]["diff"]] == ["timeOfDailyInvoice"]


@pytest.mark.parametrize(("meanwhile", "code", "held"), [(31, 0, 30), (32, 1, 32)])
def test_it_reads_again_after_the_answer(project, tenant, monkeypatch, meanwhile, code, held):
    def answer(_console, _question):
        change_by_hand(tenant, "A month", intervalNumber=meanwhile)
        return True

    term = {"name": "A month", "renamedFrom": "Net 30", "intervalNumber": 31}
    own_id = applied(project, {"paymentTerms": [term]}).json["results"][0]["id"]
    monkeypatch.setattr("zconf._cli.console.Console.can_ask", True)
    monkeypatch.setattr("zconf._cli.console.Console.confirm", answer)
    project.run("undo", "--report", "applied.json", code=code)
    assert tenant.named(own_id, TERMS, "id")["intervalNumber"] == held
