"""Finding what Zuora refuses, in few calls, and saying so at once."""

import pytest

from tests.engine.test_faults import KINDS
from tests.support.samples import invoice, item, schedule, sequence_set, sequence_sets
from tests.support.tenant import refused, reply

PATH = "/v1/sequence-sets"
BAD_ITEM = item(sku="SKU-00000001")  # a product's SKU, which Zuora refuses


def spoil(tenant, *indexes):
    """A prefix stays with its first document type even when no set shows it any more."""
    for index in indexes:
        tenant.add_sets(
            sequence_set("GONE", debitMemo={"prefix": f"S{index:05}-I", "startNumber": 1})
        )
        tenant.by_hand("DELETE", f"{PATH}/{tenant.named('GONE')['id']}")


def failed(outcome):
    return [name for name, fate in outcome.outcomes.items() if fate != "created"]


@pytest.fixture
def applied(project, new_tenant):
    def apply(count, bad, **behaviour):
        tenant = new_tenant(accept_duplicates=True, read_lag=10, **behaviour)
        spoil(tenant, *bad)
        project.connect(tenant)
        project.write({"sequenceSets": sequence_sets(count)}, "main.json")
        assert failed(project.apply(code=1)) == [f"S{index:05}" for index in bad]
        assert tenant.names()[1:] == [f"S{x:05}" for x in range(count) if x not in bad]
        return tenant

    return apply


@pytest.mark.parametrize("is_atomic", [True, False])
@pytest.mark.parametrize("bad", [0, 63, 99, 150])
def test_one_bad_set_among_151_takes_few_writes_and_waits(applied, time, bad, is_atomic):
    assert len(applied(151, [bad], atomic_batches=is_atomic).writes) <= 14
    assert time.elapsed < 150


def test_when_every_set_is_bad_the_search_gives_way_to_single_calls(applied, time):
    assert len(applied(40, range(40)).writes) < 120
    assert time.elapsed < 240


def test_a_rerun_from_any_point_arrives_at_the_same_accepted_calls(project, new_tenant):
    def accepted_calls(done_before):
        tenant = new_tenant(accept_duplicates=True, tenant_id="1")
        spoil(tenant, 7, 13)
        for call in done_before:
            tenant.by_hand("POST", PATH, call.body)
        project.connect(tenant)
        project.apply(code=1)
        return [call for call in tenant.writes if call.status == 200]

    project.write({"sequenceSets": sequence_sets(20)})
    calls = accepted_calls([])
    assert [len(call.body["sequenceSets"]) for call in calls] == [4, 2, 1, 4, 1, 6]
    for done in range(1, len(calls)):
        assert [x.key for x in accepted_calls(calls[:done])] == [x.key for x in calls[done:]]


def test_a_half_that_is_refused_for_another_cause_is_read_before_it_is_split(project, new_tenant):
    """The whole fails a check before any work; the half fails later, and a part of it is kept."""

    def check_first(call, _forward):
        if any(each["name"] == "S00006" for each in call.body["sequenceSets"]):
            return refused(400, 50000020, "Malformed")
        return None

    tenant = new_tenant(accept_duplicates=True, atomic_batches=False, read_lag=10)
    spoil(tenant, 3)
    tenant.on("POST", PATH, check_first)
    project.connect(tenant)
    project.write({"sequenceSets": sequence_sets(8)})
    assert failed(project.apply(code=1)) == ["S00003", "S00006"]
    assert tenant.names()[1:] == [f"S0000{index}" for index in (0, 1, 2, 4, 5, 7)]


def test_documents_keep_their_order_when_a_batch_is_split(project, tenant):
    def refuse_one(call, _forward):
        return refused(400, 50000020, "No") if b'"P5"' in call.content else None

    project.connect(tenant, allowDocuments=True)
    project.write({"paymentSchedules": [schedule(f"P{index}") for index in range(9, 0, -1)]})
    tenant.on("POST", "/v1/payment-schedules", refuse_one)
    assert failed(project.apply(code=1)) == ["P5"]
    accepted = (call.body["paymentSchedules"] for call in tenant.writes if call.status == 200)
    assert "".join(x["paymentScheduleNumber"][1] for each in accepted for x in each) == "98764321"


class TestShownAtOnce:
    @pytest.fixture
    def notices(self, project, tenant, time, monkeypatch):
        heard = []
        project.connect(tenant, allowDocuments=True)
        monkeypatch.setattr(
            "zconf._cli.console.Console.notice", lambda _, text: heard.append((time.elapsed, text))
        )
        return heard

    @pytest.mark.parametrize("status", [400, 403])
    @pytest.mark.parametrize("key", KINDS)
    def test_one_object(self, project, tenant, notices, key, status):
        project.write({key: [KINDS[key][2]]})
        tenant.on("POST", KINDS[key][0], lambda *_: refused(status, 50000030, "Closed"))
        project.apply(code=1)
        ((seconds, text),) = (each for each in notices if "Closed" in each[1])
        assert seconds == 0 and 'X": Closed' in text and "asking once more" in text

    def test_a_batch_and_then_its_culprit(self, project, tenant, notices):
        spoil(tenant, 2)
        project.write({"sequenceSets": sequence_sets(5)})
        project.apply(code=1)
        (seconds, batch), (_, culprit) = (x for x in notices if "has been used for" in x[1])
        assert seconds == 0 and "5 sequence sets" in batch and "asking once more" in batch
        assert 'the sequence set "S00002"' in culprit

    def test_an_entry_of_an_accepted_batch(self, project, notices):
        project.write({"invoices": [invoice("I1"), invoice("I2", BAD_ITEM)]})
        project.apply(code=1)
        ((seconds, text),) = notices
        assert seconds == 0 and '"I2"' in text and "asking once more" not in text


def test_a_refused_entry_that_has_no_index_still_gives_its_reason(project, tenant):
    def without_indexes(body):
        return body | {"invoices": [entry | {"objectIndex": None} for entry in body["invoices"]]}

    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1"), invoice("I2", BAD_ITEM)]})
    tenant.rewrite("POST", "/v1/invoices/batch", without_indexes)
    outcome = project.apply(code=1)
    assert outcome.outcomes == {"I1": "created", "I2": "failed"}
    assert "belongs to a product" in outcome.json["errors"][0]["message"]


def test_a_refusal_is_reported_though_its_batch_stops_the_run(project, tenant):
    def renumber(body):
        next(x for x in body["invoices"] if x.get("invoiceNumber"))["invoiceNumber"] = "TMP-INV-1"
        return body

    project.connect(tenant, allowDocuments=True)
    project.write({"invoices": [invoice("I1"), invoice("I2", BAD_ITEM)]})
    tenant.rewrite("POST", "/v1/invoices/batch", renumber)
    second = project.apply(code=1).json["results"][1]
    assert second["outcome"] == "failed" and "belongs to a product" in second["error"]["message"]


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (reply("Bad gateway", 502), "run stopped"),
        (refused(403, 50000010, "No"), "refuses the call"),
    ],
)
def test_what_is_not_attempted_says_why(project, tenant, answer, why):
    project.write({"paymentTerms": [{"name": "A"}, {"name": "B"}]})
    tenant.on("POST", "/settings/payment-terms", lambda *_: answer)
    second = project.apply(code=1).json["results"][1]
    assert second["outcome"] == "not-attempted" and why in second["note"]
