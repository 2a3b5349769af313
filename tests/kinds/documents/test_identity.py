"""Which live document a declaration is, whatever is edited, selected or saved."""

import pytest

import zconf
from tests.support.samples import (
    invoice,
    invoice_memo,
    item,
    schedule,
    sequence_set,
    standalone_memo,
)
from tests.support.tenant import refused, reply

FIELD, OTHER = "ExternalKey__c", "A00000002"
KINDS = {
    "invoices": (invoice, "invoices", "comments", "INV00000001"),
    "debitMemos": (standalone_memo, "debit-memos", "comment", "DM00000001"),
    "paymentSchedules": (schedule, "payment-schedules", "description", "PS-00000001"),
}
every_kind = pytest.mark.parametrize("kind", KINDS)


def keyed(kind, key, **changes):
    return KINDS[kind][0](None, key=key, **changes)


def count(tenant, kind):
    return len(tenant.objects(KINDS[kind][1]))


def create(tenant, *invoices):
    for start in range(0, len(invoices), 50):
        tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": invoices[start : start + 50]})


def use_key_field(project, tenant, field=FIELD):
    project.connect(tenant, allowDocuments=True, keyField=field)


@pytest.fixture
def short_memory(monkeypatch):
    """As on a large tenant, where the document is not among the latest."""
    monkeypatch.setattr("zconf._kinds.documents.latest._PAGES", 0)


# Where a key is kept


@every_kind
def test_a_marker_counts_though_the_new_key_field_holds_other_data(project, tenant, kind):
    project.write({kind: [keyed(kind, "a", **{FIELD: "ERP-77"})]})
    project.apply()
    use_key_field(project, tenant)
    project.write({kind: [keyed(kind, "a")]})
    project.assert_in_sync()


def test_old_data_in_the_key_field_may_even_be_other_keys(project, tenant):
    amounts = {"a": item("1"), "b": item("2")}
    swapped = [invoice(None, amounts[x], key=x, **{FIELD: y}) for x, y in ("ab", "ba")]
    project.write({"invoices": swapped})
    assert [each["number"] for each in project.apply().json["results"]] == [
        "INV00000001",
        "INV00000002",
    ]
    use_key_field(project, tenant)
    project.write({"invoices": [invoice(None, line, key=x) for x, line in amounts.items()]})
    project.assert_in_sync()


@every_kind
def test_removing_the_key_field_stops_the_plan(project, tenant, kind):
    use_key_field(project, tenant)
    project.write({kind: [keyed(kind, "a")]})
    project.apply()
    use_key_field(project, tenant, None)
    assert f"set keyField: {FIELD}" in project.apply(code=1).err
    assert count(tenant, kind) == 1


def test_a_saved_plan_refuses_a_changed_key_field(project, tenant):
    project.write({"invoices": [keyed("invoices", "a")]})
    project.run("plan", "--out", "a.plan.json")
    use_key_field(project, tenant)
    assert "keyField has changed" in project.apply("--plan", "a.plan.json", code=1).err
    assert tenant.writes == []


@every_kind
@pytest.mark.parametrize("text", ["see [zconf:old", "[zconf:", "[zconf:] [b", "[[zconf:b [c]"])
def test_no_text_hides_or_forges_a_key(project, tenant, kind, text):
    note = KINDS[kind][2]
    first = keyed(kind, "a", **{note: text})
    project.write({kind: [first]})
    project.apply()
    assert f'"{note}":"{text} [zconf:a]"'.encode() in tenant.writes[0].content
    project.write({kind: [first, keyed(kind, "old"), keyed(kind, "b")]})
    assert project.plan().actions == {"old": "create", "b": "create"}


def test_a_marker_pasted_in_zuora_hides_no_other(project, tenant):
    create(tenant, invoice("A", comments="Replaces [zconf:old] [zconf:a]"))
    project.write({"invoices": [keyed("invoices", "a")]})
    project.assert_in_sync()
    project.write({"invoices": [keyed("invoices", "a"), keyed("invoices", "old")]})
    assert "take the wrong key out" in project.errors("plan")


def test_a_numbered_document_cannot_carry_a_declared_key(project, tenant):
    use_key_field(project, tenant)
    project.write({"invoices": [keyed("invoices", "a"), invoice("I1", **{FIELD: "A"})]})
    assert 'holds the key of the invoice "a"' in project.errors()


def test_a_name_with_a_comma_is_asked_for_alone(project, tenant):
    project.write({"invoices": [invoice("I1", accountNumber="A00000001,A00000002")]})
    assert "has no account" in project.errors("plan")
    asked = [x.query["filter[]"] for x in tenant.calls if x.path == "/object-query/accounts"]
    assert asked == [["accountnumber.EQ:A00000001,A00000002"]]


# One document, one declaration


@every_kind
def test_a_number_that_this_run_would_issue_stops_the_plan(project, tenant, kind):
    make, _, _, first = KINDS[kind]
    second = first[:-1] + "2"
    project.write({kind: [keyed(kind, "a"), keyed(kind, "b"), make(second)]})
    assert f'"{second}" is declared here, but Zuora would also issue' in project.apply(code=1).err
    assert tenant.writes == []
    assert project.apply("--only", f"{kind}/a").outcomes == {"a": "created"}
    project.apply("--only", f"{kind}/b", code=1)


def test_so_does_one_from_a_set_in_the_same_plan(project):
    declared = {
        "sequenceSets": [sequence_set("FR", start=7)],
        "invoices": [keyed("invoices", "i", sequenceSet="FR"), invoice("FR-I00000007")],
        "debitMemos": [invoice_memo("m", None, invoiceKey="i"), standalone_memo("FR-D00000007")],
    }
    project.write(declared)
    assert project.errors("plan").count("would also issue it") == 2


@every_kind
@pytest.mark.parametrize("only", ["a", "number"])
def test_one_document_never_satisfies_two_declarations(project, kind, only):
    make, _, _, number = KINDS[kind]
    project.write({kind: [keyed(kind, "a")]})
    project.apply()
    project.write({kind: [keyed(kind, "a"), make(number)]})
    selected = f"{kind}/{number if only == 'number' else only}"
    assert f"{number} answers to both" in project.errors("plan", "--only", selected)
    project.write({kind: [make(number)]})
    project.assert_in_sync()


def test_nor_can_such_a_declaration_be_referred_to(project):
    project.write({"invoices": [keyed("invoices", "a")]})
    project.apply()
    invoices = [keyed("invoices", "a"), invoice("INV00000001")]
    project.write({"invoices": invoices, "debitMemos": [invoice_memo("m", "INV00000001")]})
    assert "answers to both" in project.errors("plan", "--only", "debitMemos")


def test_a_clash_that_the_plan_could_not_see_is_not_reported_as_created(project, new_tenant):
    def stale(body):
        for each in body["sequenceSets"]:
            each["invoice"]["startNumber"] = 500
        return body

    tenant = new_tenant()
    project.connect(tenant, allowDocuments=True)
    tenant.rewrite("GET", "/v1/sequence-sets", stale)
    project.write({"invoices": [keyed("invoices", "a"), invoice("INV00000001")]})
    assert project.apply(code=1).outcomes == {"a": "created", "INV00000001": "failed"}


# An edited account or invoice


def assert_drift_every_way(project, tenant, kind):
    writes = len(tenant.writes)
    assert project.plan().actions == {"a": "drift"}
    assert project.plan("--only", f"{kind}/a", "--out", "a.plan.json").actions == {"a": "drift"}
    assert project.apply("--plan", "a.plan.json", code=3).outcomes == {"a": "drift"}
    report = zconf.apply(zconf.plan(zconf.load_environment(), only=f"{kind}/a"))
    assert report.summary["drift"] == 1
    assert len(tenant.writes) == writes


@every_kind
def test_an_edited_account_is_drift_while_another_key_is_there(project, tenant, kind, short_memory):
    project.write({kind: [keyed(kind, "a"), keyed(kind, "b")]})
    project.apply()
    project.write({kind: [keyed(kind, "a", accountNumber=OTHER), keyed(kind, "b")]})
    assert_drift_every_way(project, tenant, kind)


@every_kind
def test_or_while_the_document_is_among_the_latest(project, tenant, kind):
    project.write({kind: [keyed(kind, "a")]})
    project.apply()
    create(tenant, *(invoice(f"LATER{index}", item("1")) for index in range(120)))
    project.write({kind: [keyed(kind, "a", accountNumber=OTHER)]})
    assert '"A00000001" in the tenant' in project.run("plan").out
    assert_drift_every_way(project, tenant, kind)


@every_kind
def test_or_always_with_an_indexed_key_field(project, tenant, kind, short_memory):
    use_key_field(project, tenant)
    project.write({kind: [keyed(kind, "a")]})
    project.apply()
    project.write({kind: [keyed(kind, "a", accountNumber=OTHER)]})
    assert_drift_every_way(project, tenant, kind)


@pytest.mark.parametrize("cut", range(1, 7))
def test_one_listing_cut_short_does_not_lose_it(project, tenant, cut):
    project.write({"invoices": [keyed("invoices", "a")]})
    project.apply()
    tenant.on("GET", "/object-query/invoices", lambda *_: reply({"data": []}), 1, after=cut - 1)
    project.write({"invoices": [keyed("invoices", "a", accountNumber=OTHER)]})
    assert project.plan().actions == {"a": "drift"}


def test_a_batch_that_lands_during_the_wider_search_is_seen_whole(project, tenant):
    def rival_lands(call, _forward):
        if "sort[]" not in call.query and not tenant.objects("invoices"):
            create(tenant, invoice("I1", accountNumber=OTHER), invoice(None, comments="[zconf:a]"))

    tenant.on("GET", "/object-query/invoices", rival_lands)
    project.write({"invoices": [invoice("I1", accountNumber=OTHER), keyed("invoices", "a")]})
    project.assert_in_sync()


def test_a_key_field_need_not_be_indexed(project, tenant):
    def refuse_the_filter(call, _forward):
        is_by_field = any("__c" in each for each in call.query.get("filter[]", ()))
        return refused(400, 50000020, "Not filterable") if is_by_field else None

    use_key_field(project, tenant)
    tenant.on("GET", "/object-query/invoices", refuse_the_filter)
    project.write({"invoices": [keyed("invoices", "a")]})
    assert project.apply().outcomes == {"a": "created"}


def test_an_edited_invoice_of_a_memo_is_drift(project, tenant):
    invoices = [keyed("invoices", "i"), keyed("invoices", "j")]
    project.write({"invoices": invoices, "debitMemos": [invoice_memo("a", None, invoiceKey="i")]})
    project.apply()
    project.write({"invoices": invoices, "debitMemos": [invoice_memo("a", None, invoiceKey="j")]})
    assert_drift_every_way(project, tenant, "debitMemos")


def test_a_reference_follows_a_key_to_its_old_account(project, tenant, short_memory):
    project.write({"invoices": [keyed("invoices", "a"), keyed("invoices", "b")]})
    project.apply()
    declared = {
        "invoices": [keyed("invoices", "a", accountNumber=OTHER), keyed("invoices", "b")],
        "reasonCodes": [{"reasonCodeName": "Late", "reasonCodeTransactionType": "DebitMemo"}],
        "debitMemos": [invoice_memo("m", None, invoiceKey="a", reasonCode="Late")],
    }
    project.write(declared)
    project.run("plan", "--only", "debitMemos", "--only", "reasonCodes", "--out", "a.plan.json")
    assert project.apply("--plan", "a.plan.json").outcomes["m"] == "created"
    first = tenant.named("INV00000001", "invoices", "invoiceNumber")
    assert [each["invoiceId"] for each in tenant.objects("debit-memos")] == [first["id"]]


# A tenant that numbers at posting


ADVICE = "replace invoiceNumber with key: OB-1"


def numbers_at_posting(tenant, answer=lambda response: response):
    def renumber(_call, forward):
        body = forward().json
        for entry in body["invoices"]:
            entry["invoiceNumber"] = "TMP-INV-1"
            tenant.alter_document("invoices", entry["id"], invoiceNumber="TMP-INV-1")
        return answer(reply(body))

    tenant.on("POST", "/v1/invoices/batch", renumber)


@pytest.mark.parametrize(("number", "status"), [("TMP-INV-1", "Draft"), ("INV00000009", "Posted")])
def test_neither_a_rerun_nor_the_hint_doubles_a_renumbered_draft(project, tenant, number, status):
    numbers_at_posting(tenant)
    project.write({"invoices": [invoice("OB-1", status=None)]})
    assert ADVICE in project.apply(code=1).err

    (draft,) = tenant.objects("invoices")
    tenant.alter_document("invoices", draft["id"], invoiceNumber=number, status=status)
    assert ADVICE in project.apply("--resend-missing", code=1).err
    tenant.alter_document("invoices", draft["id"], comments="[zconf:OB-1]")
    assert ADVICE in project.apply(code=1).err
    project.write({"invoices": [invoice(None, key="OB-1", status=None)]})
    project.assert_in_sync()
    assert len(tenant.writes) == 1


def test_nor_does_a_failure_that_hides_the_new_number(project, tenant):
    numbers_at_posting(tenant, lambda _: refused(500, 50000060, "Internal error"))
    project.write({"invoices": [invoice("OB-1", status=None)]})
    errors = project.apply(code=1).err
    assert count(tenant, "invoices") == 1
    assert ADVICE in errors


def test_nor_does_a_rival_that_creates_it_during_the_wait_for_a_key(project, tenant):
    def refuse_while_a_rival_succeeds(_call, _forward):
        create(tenant, invoice("TMP-1", status="Draft"))
        return refused(403, 50000010, "Not for now")

    tenant.on("POST", "/v1/invoices/batch", refuse_while_a_rival_succeeds, times=1)
    project.write({"invoices": [invoice("OB-1", status=None)]})
    assert ADVICE in project.apply(code=1).err
    assert count(tenant, "invoices") == 1


def test_a_key_does_not_double_an_unmarked_draft_with_a_temporary_number(project, tenant):
    numbers_at_posting(tenant)
    project.write({"invoices": [invoice("OB-1", status=None)]})
    project.apply(code=1)
    project.write({"invoices": [invoice(None, key="a", status=None)]})
    assert "add [zconf:a] to its comment" in project.errors("plan")


@pytest.mark.parametrize("typed", ["opening-01x7", "pening-0117", "opening-0117x", "Opening-0117"])
def test_a_mistyped_key_among_many_gets_a_suggestion(project, typed):
    invoices = [keyed("invoices", f"opening-{index:04}") for index in range(7, 1000, 110)]
    invoices += [keyed("invoices", f"closing-{index:04}") for index in range(100)]
    project.write({"invoices": invoices, "debitMemos": [invoice_memo("m", None, invoiceKey=typed)]})
    assert 'Did you mean "opening-0117"?' in project.errors()


@pytest.mark.parametrize("old_data", ["ERP-7", "a"])
def test_old_data_in_the_key_field_does_not_hide_a_renumbered_draft(project, tenant, old_data):
    keyed = invoice(None, item("5.00"), key="a")
    project.write({"invoices": [keyed]})
    project.apply()
    draft = invoice("TMP-1", status="Draft", ExternalKey__c=old_data, accountNumber="A00000004")
    create(tenant, draft)
    project.connect(tenant, allowDocuments=True, keyField="ExternalKey__c")
    mine = invoice("OB-1", status="Draft", accountNumber="A00000004")
    project.write({"invoices": [keyed, mine]})
    assert 'TMP-1 looks like the invoice "OB-1"' in project.errors("plan")


def test_nothing_is_put_on_an_invoice_whose_key_field_and_marker_disagree(project, tenant):
    create(tenant, invoice("OTHER", comments="[zconf:b]", ExternalKey__c="a"))
    use_key_field(project, tenant)
    memo = invoice_memo("m", None, invoiceKey="a")
    project.write({"invoices": [keyed("invoices", "a")], "debitMemos": [memo]})
    assert "in its keyField, but is marked [zconf:b]" in project.apply(code=1).err
    assert count(tenant, "debitMemos") == 0


def test_a_former_number_that_zuora_gave_to_a_key_is_named_as_the_cause(project):
    project.write({"invoices": [keyed("invoices", "a")]})
    project.apply()
    other = invoice("OB-1", item("5.00"), renamedFrom="INV00000001")
    project.write({"invoices": [keyed("invoices", "a"), other]})
    assert 'not "OB-1", remove INV00000001 from that one\'s renamedFrom' in project.errors("plan")


def test_old_data_in_the_key_field_does_not_hide_a_changed_key(project, tenant):
    create(tenant, invoice("OLD", item("5.00"), comments="[zconf:b]", ExternalKey__c="a"))
    use_key_field(project, tenant)
    project.write({"invoices": [keyed("invoices", "a"), invoice(None, item("5.00"), key="c")]})
    assert 'under "b", which no file declares' in project.errors("plan")


@every_kind
@pytest.mark.parametrize("has_key_field", [False, True])
def test_a_number_declared_for_another_document_does_not_hide_a_changed_key(
    project, tenant, kind, has_key_field
):
    make, _, _, number = KINDS[kind]
    if has_key_field:
        use_key_field(project, tenant)
    project.write({kind: [keyed(kind, "a")]})
    project.apply()
    other = make(number, accountNumber=OTHER)
    project.write({kind: [keyed(kind, "changed"), other]})
    for selection in ([], ["--only", f"{kind}/changed"]):
        assert 'under "a", which no file declares' in project.apply(*selection, code=1).err

    project.write({kind: [keyed(kind, "changed", renamedFrom="a"), other]})
    assert f'declare "{number}" with another number' in project.apply(code=1).err
    assert count(tenant, kind) == 1


@every_kind
def test_a_key_that_gave_way_to_its_number_is_no_sign_of_a_rename(project, tenant, kind):
    make, _, _, number = KINDS[kind]
    project.write({kind: [keyed(kind, "a")]})
    project.apply()
    project.write({kind: [make(number), keyed(kind, "b")]})
    assert "which no file declares" not in project.apply("--only", f"{kind}/b").err
    assert count(tenant, kind) == 2
