import pytest

from tests.support.samples import invoice, invoice_group, sequence_set
from tests.support.tenant import refused, reply


def test_request_bodies_saved_as_json_apply_as_they_are(project, tenant):
    parts = ("creditMemo", "debitMemo", "invoice", "payment", "refund")
    numbering = {part: {"prefix": f"B{part[0].upper()}-", "startNumber": 10} for part in parts}
    sets = {"sequenceSets": [{"name": "BE", **numbering}]}
    group = invoice_group("Lines & charges (all)")
    group["meta"]["orderLineItemGroup"] = [{"objectType": "OrderLineItem", "field": "ItemNumber"}]
    project.write(sets, "sets.json")
    project.write(group, "group.json")
    project.apply()
    assert [(call.path, call.body) for call in tenant.writes] == [
        ("/v1/sequence-sets", sets),
        ("/settings/invoice-groups", group),
    ]
    project.assert_in_sync()


def test_a_failure_shows_zuoras_message_code_and_request_id(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")], "invoiceGroups": [invoice_group()]})
    answer = refused(400, 58730020, "Below the minimum", {"Zuora-Request-Id": "req-7"})
    tenant.on("POST", "/v1/sequence-sets", lambda *_: answer)
    outcome = project.run("apply", "--auto-approve", code=1)
    assert "Below the minimum (HTTP 400, code 58730020, request id req-7)" in outcome.out
    assert "Apply failed: 1 created, 1 failed." in outcome.out
    assert "main.yaml:3:3: error:" in outcome.err


def test_what_was_never_sent_is_reported_as_not_attempted(project, tenant):
    project.write({"sequenceSets": [sequence_set("FR")], "invoiceGroups": [invoice_group("G")]})
    tenant.on("POST", "/v1/sequence-sets", lambda *_: reply("Bad gateway", 502))
    assert project.apply(code=1).outcomes == {"FR": "unconfirmed", "G": "not-attempted"}


def test_read_back_shows_a_value_that_the_tenant_did_not_keep(project, tenant):
    def create_otherwise(_call, _forward):
        tenant.add_sets(sequence_set("FR", invoice={"prefix": "ODD", "startNumber": 1}))
        return reply({"success": True})

    project.write({"sequenceSets": [sequence_set("FR")]})
    tenant.on("POST", "/v1/sequence-sets", create_otherwise)
    assert "reads back differently" in project.run("apply", "--auto-approve", code=3).out


def test_a_shared_prefix_is_never_sent_below_the_tenants_number(project, tenant):
    tenant.add_sets(sequence_set("OLD", invoice={"prefix": "X", "startNumber": 500}))
    project.write({"sequenceSets": [sequence_set("NEW", invoice={"prefix": "X"})]})
    project.apply()
    assert tenant.writes[0].body["sequenceSets"][0]["invoice"]["startNumber"] == 500


class TestUpsert:
    @pytest.fixture(autouse=True)
    def _upsert(self, project, tenant):
        project.connect(tenant, policy="upsert")
        tenant.add_sets(sequence_set("FR", start=100))

    def test_an_update_carries_only_what_differs(self, project, tenant):
        project.write({"sequenceSets": [sequence_set("FR", creditMemo={"prefix": "AV"})]})
        assert project.apply().outcomes == {"FR": "updated"}
        (put,) = tenant.writes
        assert (put.method, put.key) == ("PUT", None)
        assert put.body == {"creditMemo": {"prefix": "AV", "startNumber": 1}}
        assert tenant.named("FR")["invoice"]["startNumber"] == 100
        project.assert_in_sync()

    def test_a_start_number_is_never_lowered(self, project, tenant):
        project.write({"sequenceSets": [sequence_set("FR", start=5)]})
        project.apply()
        assert tenant.writes == []

    def test_raising_a_start_number_warns_of_the_gap(self, project, tenant):
        raised = {"prefix": "FR-I", "startNumber": 200}
        project.write({"sequenceSets": [sequence_set("FR", invoice=raised)]})
        assert "from FR-I00000100 to FR-I00000199" in project.apply().err
        assert tenant.named("FR")["invoice"] == raised

    def test_a_new_payment_prefix_warns(self, project):
        project.write({"sequenceSets": [sequence_set("FR", payment={"prefix": "PAY"})]})
        assert "payment gateway" in project.plan().err

    def test_a_groups_meta_is_sent_whole(self, project, tenant):
        old = invoice_group("G")
        old["meta"]["orderLineItemGroup"] = [{"objectType": "OrderLineItem", "field": "SoldTo"}]
        tenant.by_hand("POST", "/settings/invoice-groups", old)
        project.write({"invoiceGroups": [invoice_group("G")]})
        project.apply()
        assert tenant.writes[0].body == invoice_group("G")
        project.assert_in_sync()

    def test_a_refusal_because_of_drafts_is_explained(self, project, tenant):
        tenant.by_hand("POST", "/settings/invoice-groups", invoice_group("G"))
        tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": [invoice("D1", status="Draft")]})
        project.write({"invoiceGroups": [invoice_group("G", "SoldToContactId")]})
        assert "Post or cancel the drafts" in project.apply(code=1).err

    def test_an_update_that_is_silently_ignored_fails(self, project, tenant):
        project.write({"sequenceSets": [sequence_set("FR", creditMemo={"prefix": "AV"})]})
        tenant.on("PUT", "/v1/sequence-sets", lambda *_: reply({"success": True}))
        assert "did not keep creditMemo.prefix" in project.apply(code=1).err
