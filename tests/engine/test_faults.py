"""Each fault by itself, for every kind, against a tenant that accepts duplicates."""

import pytest

from tests.support import samples
from tests.support.samples import invoice, sequence_set, sequence_sets
from tests.support.tenant import Lost, refused, reply
from zconf._emulator import Refusal

REASON = {"reasonCodeName": "X", "reasonCodeTransactionType": "DebitMemo"}
# A kind's create path, its type in the emulator, and one object.
KINDS = {
    "sequenceSets": ("/v1/sequence-sets", "sequence-sets", sequence_set("X")),
    "invoiceGroups": ("/settings/invoice-groups", "invoice-groups", samples.invoice_group("X")),
    "paymentTerms": ("/settings/payment-terms", "payment-terms", {"name": "X"}),
    "reasonCodes": ("/settings/reason-codes", "reason-codes", REASON | {"isDefault": True}),
    "unitsOfMeasure": ("/settings/units-of-measure", "units-of-measure", {"name": "X"}),
    "communicationProfiles": ("/settings/comm", "communication-profiles", {"name": "X"}),
    "chartOfAccounts": ("/settings/chart", "chart-of-accounts", {"name": "X", "type": "Cash"}),
    "invoices": ("/v1/invoices", "invoices", invoice(None, key="X")),
    "debitMemos": ("/v1/debit-memos", "debit-memos", samples.standalone_memo("X")),
    "paymentSchedules": ("/v1/payment-s", "payment-schedules", samples.schedule(None, key="X")),
}


def lose(_call, forward):
    forward()
    raise Lost


def after_the_write(answer):
    return lambda _call, forward: forward() and answer


FAULTS = {
    "lost reply": lose,
    "500 before": lambda *_: refused(500, 50000060, "Internal error"),
    "500 after": after_the_write(refused(500, 50000060, "Internal error")),
    "502 before": lambda *_: reply("<h1>Bad gateway</h1>", 502),
    "504 after": after_the_write(reply("<h1>Timeout</h1>", 504)),
    "429": lambda *_: refused(429, 50000070, "Slow down"),
    "lock inside a 200": lambda *_: refused(200, 50000050, "Locked"),
    "key in progress": lambda *_: reply({"message": "In progress"}, 409),
    "expired token": lambda *_: reply({"message": "Authentication error"}, 401),
}


@pytest.mark.parametrize("key", KINDS)
def test_one_apply_rides_out_each_fault(project, new_tenant, key):
    """Writes are slow to show, and settings calls ignore idempotency keys."""
    path, stored, value = KINDS[key]
    project.write({key: [value]})
    for name, fault in FAULTS.items():
        tenant = new_tenant(accept_duplicates=True, read_lag=10, settings_idempotency=False)
        project.connect(tenant, allowDocuments=True)
        before = len(tenant.objects(stored))
        tenant.on("POST", path, fault, times=1)
        assert list(project.apply().outcomes.values()) == ["created"], name
        assert len(tenant.objects(stored)) == before + 1, name


def test_the_key_is_kept_while_the_outcome_is_unknown(project, tenant):
    project.write({"sequenceSets": [sequence_set("X")]})
    tenant.on("POST", "/v1/sequence-sets", FAULTS["502 before"], times=2)
    project.apply()
    assert len(tenant.writes) == 3 and len({call.key for call in tenant.writes}) == 1


def test_lock_contention_on_one_entry_of_a_batch_is_retried(project, tenant):
    def lock_the_second(call, _forward):
        body = tenant.by_hand("POST", call.path, {"invoices": call.body["invoices"][:1]})
        locked = refused(200, 58490050, "Locked").json | {"objectIndex": 1}
        return reply(body | {"invoices": [locked, *body["invoices"]]})

    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1"), invoice("I2")]})
    tenant.on("POST", "/v1/invoices", lock_the_second, times=1)
    project.apply()
    assert tenant.names("invoices", "invoiceNumber") == ["I1", "I2"]


def test_a_key_is_left_only_after_a_long_run_of_failures_that_prove_no_replay(project, tenant):
    project.write({"sequenceSets": [sequence_set("X")]})
    tenant.on("POST", "/v1/sequence-sets", FAULTS["lock inside a 200"], times=5)
    project.apply()
    *failed, last = (call.key for call in tenant.writes)
    assert failed == [failed[0]] * 5 and last != failed[0]


def test_while_a_document_cannot_be_read_no_smaller_batch_goes_without_it(project, tenant):
    memos = [samples.invoice_memo("m", "I1"), samples.standalone_memo("M2")]
    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1")], "debitMemos": memos})
    tenant.rewrite("GET", "/object-query/invoices", lambda _body: {"data": []})
    outcomes = project.apply(code=1).outcomes
    assert outcomes == {"I1": "created", "m": "not-attempted", "M2": "not-attempted"}


def test_a_failure_that_repeats_may_still_have_written(project, new_tenant):
    tenant = new_tenant(accept_duplicates=True, read_lag=10, settings_idempotency=False)
    project.connect(tenant)
    project.write({"paymentTerms": [{"name": "X"}]})
    for fault in ("500 before", "500 after"):
        tenant.on("POST", "/settings/payment-terms", FAULTS[fault], times=1)
    project.apply()
    assert tenant.names("payment-terms").count("X") == 1


def test_after_a_batch_applied_in_part_all_the_rest_is_read_again(project, tenant):
    invoices = [invoice(f"I{index:02}") for index in range(60)]

    def in_part(call, _forward):
        by_a_rival = invoices[55]
        tenant.by_hand("POST", call.path, {"invoices": [*invoices[:7], by_a_rival]})
        return refused(500, 50000060, "Internal error")

    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": invoices})
    tenant.on("POST", "/v1/invoices", in_part, times=1)
    project.apply()
    assert tenant.names("invoices", "invoiceNumber") == [x["invoiceNumber"] for x in invoices]


@pytest.mark.parametrize("reads_before", [0, 1, 2, 3])
def test_a_batch_that_lands_during_a_plan_is_seen_whole_or_not_at_all(
    project, tenant, reads_before
):
    def land(_call, forward):
        batch = [invoice("I1"), invoice(None, comments="[zconf:k]")]
        tenant.by_hand("POST", "/v1/invoices/batch", {"invoices": batch})
        return forward()

    project.connect(tenant, allowDocuments=True, connection={"concurrency": 1})
    project.write({"invoices": [invoice("I1"), invoice(None, key="k")]})
    tenant.on("GET", "/object-query/invoices", land, after=reads_before, times=1)
    project.assert_in_sync()


@pytest.mark.parametrize("key", ["sequenceSets", "paymentTerms", "invoices"])
def test_a_stored_failure_does_not_outlive_its_cause(project, new_tenant, key):
    causes = ["The period is closed"]

    def refuse():
        if causes:
            raise Refusal(400, 50000030, causes[0])

    tenant = new_tenant(accept_duplicates=True, before_write=refuse)
    project.connect(tenant, allowDocuments=True)
    project.write({key: [KINDS[key][2]]})
    for _ in range(5):
        assert "The period is closed" in project.apply(code=1).err
    causes.clear()
    assert list(project.apply().outcomes.values()) == ["created"]


def test_a_setting_can_be_deleted_and_applied_again_all_day(project, tenant):
    project.write({"sequenceSets": [sequence_set("X")]})
    for _ in range(6):
        project.apply()
        tenant.by_hand("DELETE", f"/v1/sequence-sets/{tenant.named('X')['id']}")
    # Counted keys come first, since a rival is on the same one whenever it started.
    assert [call.key.split("-")[2][0] for call in tenant.writes[-4:]] == ["0", "1", "2", "t"]


def test_a_document_that_was_accepted_but_is_missing_is_not_sent_again_unasked(
    project, tenant, time
):
    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1", status="Draft")]})
    project.apply()
    tenant.by_hand("DELETE", "/v1/invoices/I1")
    outcome = project.apply(code=1)
    assert outcome.outcomes == {"I1": "unconfirmed"} and "--resend-missing" in outcome.err
    assert (tenant.objects("invoices"), round(time.elapsed)) == ([], 15)
    assert project.apply("--resend-missing").outcomes == {"I1": "created"}


@pytest.mark.parametrize("is_atomic", [True, False])
def test_a_refused_batch_is_split_and_the_culprit_named(project, new_tenant, is_atomic):
    tenant = new_tenant(accept_duplicates=True, atomic_batches=is_atomic, read_lag=10)
    # A prefix stays with its first document type even when no set shows it any more.
    gone = sequence_set("GONE", debitMemo={"prefix": "S00002-I", "startNumber": 1})
    tenant.add_sets(gone)
    tenant.by_hand("DELETE", f"/v1/sequence-sets/{tenant.named('GONE')['id']}")
    project.connect(tenant)
    project.write({"sequenceSets": sequence_sets(5)})
    outcome = project.apply(code=1)
    assert [name for name, fate in outcome.outcomes.items() if fate != "created"] == ["S00002"]
    assert tenant.names() == ["DEFAULT", "S00000", "S00001", "S00003", "S00004"]


def test_read_back_reports_a_duplicate_made_by_somebody_else(project, tenant):
    def twice(_call, forward):
        tenant.add_sets(sequence_set("X"))
        return forward()

    project.write({"sequenceSets": [sequence_set("X")]})
    tenant.on("POST", "/v1/sequence-sets", twice)
    assert "more than once" in project.apply(code=1).err


@pytest.mark.parametrize("method", ["GET", "POST"])
@pytest.mark.parametrize(
    "fault", ["500 before", "502 before", "429", "key in progress", "expired token"]
)
def test_retries_are_bounded(project, tenant, time, method, fault):
    project.write({"sequenceSets": [sequence_set("X")]})
    tenant.on(method, "/v1/sequence-sets", FAULTS[fault])
    project.apply(code=1)
    assert sum(call.method == method and "/v1" in call.path for call in tenant.calls) <= 40
    assert time.elapsed < 400


def test_a_rate_limit_wait_is_announced_or_refused(project, tenant, time):
    def wait(seconds):
        return lambda *_: refused(429, 50000070, "Slow down", {"Retry-After": str(seconds)})

    project.write({"sequenceSets": [sequence_set("X")]})
    tenant.on("GET", "/v1/sequence-sets", wait(90), times=1)
    assert "Waiting 90 seconds" in project.plan().err
    tenant.on("GET", "/v1/sequence-sets", wait(3000), times=1)
    assert "used up for another 3,000 seconds" in project.plan(code=1).err
    assert time.elapsed < 200


class TestUnsteadyListings:
    @pytest.fixture(autouse=True)
    def _all_there(self, project, tenant):
        self.sets = sequence_sets(100)
        tenant.add_sets(*self.sets)
        project.connect(tenant, allowDocuments=True, connection={"concurrency": 1})
        project.write({"sequenceSets": self.sets[30:]})

    def test_a_page_that_repeats(self, project, tenant):
        first = tenant.by_hand("GET", "/v1/sequence-sets?pageSize=40")
        tenant.on("GET", "/v1/sequence-sets", lambda *_: reply(first))
        assert "repeats rows" in project.apply(code=1).err
        assert tenant.writes == []

    def test_a_deletion_that_shifts_a_row_onto_a_page_already_read(self, project, tenant):
        def delete_one(_call, forward):
            tenant.by_hand("DELETE", f"/v1/sequence-sets/{tenant.named('S00001')['id']}")
            return forward()

        tenant.on("GET", "/v1/sequence-sets", delete_one, after=1, times=1)
        project.assert_in_sync()

    @pytest.mark.parametrize("times", [1, None])
    def test_a_page_that_is_cut_short(self, project, tenant, times):
        def cut(call, forward):
            body = forward().json
            return reply(
                body
                | {
                    "sequenceSets": body["sequenceSets"][
                        : 5 if call.query["page"] == ["2"] else None
                    ]
                }
            )

        tenant.on("GET", "/v1/sequence-sets", cut, after=1, times=times)
        project.apply(code=0 if times else 1)
        assert tenant.writes == []

    @pytest.mark.parametrize("by_key", [False, True])
    def test_an_object_query_that_is_always_cut_short(self, project, tenant, by_key):
        names = [f"I{index}" for index in range(12)]
        invoices = [invoice(None, key=name) if by_key else invoice(name) for name in names]
        project.write({"invoices": invoices})
        project.apply()
        tenant.rewrite("GET", "/object-query/invoices", lambda body: {"data": body["data"][:2]})
        project.apply(code=1 if by_key else 0)
        assert len(tenant.writes) == 1
