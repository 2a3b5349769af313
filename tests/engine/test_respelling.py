"""A tenant that stores a create otherwise than it was sent gets one copy, however often we run."""

import pytest

from tests.engine.test_faults import KINDS
from tests.support.samples import invoice, invoice_memo, sequence_set
from tests.support.tenant import Lost, reply

DOCUMENTS = ["invoices", "debitMemos", "paymentSchedules"]
SETTINGS = [key for key in KINDS if key not in DOCUMENTS]
NOTES = {"comments", "comment", "description"}


def changed(body, fields, change):
    if isinstance(body, list):
        return [changed(each, fields, change) for each in body]
    if not isinstance(body, dict):
        return body
    return {k: change(v) if k in fields else changed(v, fields, change) for k, v in body.items()}


def respell(tenant, path, change, answer=reply, fields=("name", "reasonCodeName")):
    """It ignores idempotency keys too, so no rerun is helped by a replay."""

    def create(call, _forward):
        return answer(tenant.by_hand("POST", call.path, changed(call.body, fields, change)))

    tenant.on("POST", path, create)


def declare(project, key, name):
    project.write({key: [changed(KINDS[key][2], ("name", "reasonCodeName"), lambda _: name)]})


def without_ids(_body):
    return reply({"success": True})


def lost(_body):
    raise Lost


@pytest.mark.parametrize("answer", [reply, without_ids, lost])
@pytest.mark.parametrize("key", SETTINGS)
def test_a_name_in_another_case_or_spacing_is_created_once(project, tenant, key, answer):
    path, stored, _ = KINDS[key]
    declared, held = ("fr", "FR") if key == "sequenceSets" else ("Net  x", "Net x")
    before = len(tenant.objects(stored))
    declare(project, key, declared)
    respell(tenant, path, lambda _: held, answer)
    outcome = project.apply(code=1)
    assert list(outcome.outcomes.values()) == ["created"]
    assert f'{held}" (id ' in outcome.json["errors"][0]["message"]
    assert "Spell it as the tenant does" in project.apply(code=1).err
    assert (len(tenant.writes), len(tenant.objects(stored))) == (1, before + 1)
    declare(project, key, held)
    assert "create" not in project.plan(code=None).actions.values()


@pytest.mark.parametrize("answer", [reply, without_ids, lost])
@pytest.mark.parametrize("key", SETTINGS)
def test_a_name_changed_beyond_recognition_stops_the_run(project, tenant, key, answer):
    declare(project, key, "Overlong")
    respell(tenant, KINDS[key][0], lambda name: name[:4], answer)
    assert 'Over" (id ' in project.apply(code=1).json["errors"][0]["message"]
    assert len(tenant.writes) == 1


def test_a_rerun_finds_such_a_name_by_the_id_that_zuora_replays(project, tenant):
    stored = tenant.by_hand("POST", "/settings/payment-terms", {"name": "Over"})
    tenant.on("POST", "/settings/payment-terms", lambda *_: reply(stored))
    declare(project, "paymentTerms", "Overlong")
    assert 'holds it as "Over"' in project.apply(code=1).err
    assert len(tenant.writes) == 1


def test_each_name_of_a_batch_is_paired_with_its_own_spelling(project, tenant):
    project.write({"sequenceSets": [sequence_set(name) for name in ("DE", "fr", "it")]})
    respell(tenant, "/v1/sequence-sets", str.upper)
    notes = [each["note"] for each in project.apply(code=1).json["results"]]
    assert notes == [None, 'Zuora holds it as "FR".', 'Zuora holds it as "IT".']


def test_a_setting_that_was_renamed_in_zuora_since_is_created_anew(project, tenant):
    declare(project, "sequenceSets", "X")
    project.apply()
    tenant.by_hand("PUT", f"/v1/sequence-sets/{tenant.named('X')['id']}", {"name": "OLD"})
    project.apply()
    assert tenant.names() == ["DEFAULT", "OLD", "X"]


@pytest.mark.parametrize("key", ["sequenceSets", "invoiceGroups", "paymentTerms"])
def test_a_setting_that_no_listing_shows_is_found_by_its_id(project, tenant, key):
    def hide(body):
        if isinstance(body, list):
            return [hide(x) for x in body if not (isinstance(x, dict) and x.get("name") == "X")]
        return {k: hide(v) for k, v in body.items()} if isinstance(body, dict) else body

    tenant.rewrite("GET", "/v1/sequence-sets", hide)
    tenant.rewrite("POST", "/settings/batch-requests", hide)
    declare(project, key, "X")
    for _ in range(2):
        assert "bulk reads do not show it" in project.apply().out
    assert tenant.names(KINDS[key][1]).count("X") == 1


@pytest.mark.parametrize("key", [*DOCUMENTS, "memo on an invoice"])
def test_resend_missing_never_sends_a_document_that_its_id_finds(project, tenant, key):
    project.connect(tenant, allowDocuments=True)
    if key in KINDS:
        path, stored, value = KINDS[key]
        value = {k: v for k, v in value.items() if k != "number"} | {"key": "X"}
    else:
        tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice("I1")]})
        key, (path, stored, _), value = "debitMemos", KINDS["debitMemos"], invoice_memo("X", "I1")
    project.write({key: [value]})
    respell(tenant, path, lambda _: "The key is gone", fields=NOTES)
    outcome = project.apply("--resend-missing", code=1)
    assert outcome.json["results"][0]["id"] == tenant.objects(stored)[0]["id"]
    assert "--resend-missing" not in outcome.err
    assert len(tenant.writes) == len(tenant.objects(stored)) == 1


@pytest.mark.parametrize("key", KINDS)
def test_what_is_accepted_and_never_shows_is_sent_once_more_at_most(project, tenant, key):
    project.connect(tenant, allowDocuments=True)
    project.write({key: [KINDS[key][2]]})
    tenant.on("POST", KINDS[key][0], lambda *_: reply({"success": True}))
    outcome = project.apply("--resend-missing", code=1)
    assert list(outcome.outcomes.values()) == ["unconfirmed"]
    assert len(tenant.writes) == 2 and "--resend-missing" not in outcome.err


def test_one_resend_is_enough_however_often_a_draft_was_deleted(project, tenant):
    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1", status="Draft")]})
    for _ in range(5):
        project.apply("--resend-missing")
        assert tenant.names("invoices", "invoiceNumber") == ["I1"]
        tenant.by_hand("DELETE", "/v1/invoices/I1")
