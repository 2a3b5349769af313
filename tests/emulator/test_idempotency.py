import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from zconf._emulator import Refusal

KEY = {"Idempotency-Key": "k"}
TERMS = "/settings/payment-terms"


def test_a_key_replays_its_reply_for_a_day_whatever_the_body(api, clock):
    first = api.post_sets("FR", key="k")
    clock.now += 24 * 3600 - 1
    api.sign_in()
    again = api.post_sets("DE", key="k")
    assert again.content == first.content
    assert again.headers["Zuora-Request-Id"] == first.headers["Zuora-Request-Id"]
    clock.now += 1
    api.post_sets("ES", key="k")
    assert api.names("sequence-sets") == ["DEFAULT", "FR", "ES"]


def test_a_failure_is_replayed_after_its_cause_is_gone(api):
    (existing,) = api.post_sets("FR").json()["sequenceSets"]
    assert api.post_sets("FR", key="k").status_code == 400
    api.ok("DELETE", f"/v1/sequence-sets/{existing['id']}")
    assert api.post_sets("FR", key="k").status_code == 400
    assert api.post_sets("FR", key="fresh").status_code == 200


def test_a_key_belongs_to_one_url_and_never_to_a_put(api):
    api.post_sets("FR", key="k")
    assert api.post(TERMS, json={"name": "Net 7"}, headers=KEY).status_code == 422
    assert api.put("/settings/billing-rules", json={}, headers=KEY).status_code == 400


@pytest.mark.parametrize(("honoured", "copies"), [(True, 1), (False, 2)])
def test_settings_may_ignore_the_key(tenant, honoured, copies):
    api = tenant(settings_idempotency=honoured, accept_duplicates=True)
    for _ in range(2):
        api.ok("POST", TERMS, {"name": "Net 7"}, headers=KEY)
    assert api.names("payment-terms").count("Net 7") == copies


def test_a_write_in_flight_holds_its_key_and_is_never_done_twice(tenant, clock):
    entered, proceed = threading.Event(), threading.Event()

    def hold_the_first():
        if not entered.is_set():
            entered.set()
            proceed.wait(10)

    api = tenant(before_write=hold_the_first, accept_duplicates=True)
    with ThreadPoolExecutor() as pool:
        held = pool.submit(api.post_sets, "FR", key="k")
        assert entered.wait(10)
        assert api.post_sets("FR", key="k").status_code == 409
        assert len(api.read("/v1/sequence-sets")["sequenceSets"]) == 1
        clock.now += 120
        rival = api.post_sets("FR", key="k")
        proceed.set()
        assert held.result().json() == rival.json()
    assert api.names("sequence-sets") == ["DEFAULT", "FR"]


def test_a_refusal_from_the_hook_is_stored_and_reads_pass_it_by(tenant):
    refusals = [Refusal(409, 50000050, "Locked.")]

    def refuse_once():
        if refusals:
            raise refusals.pop()

    api = tenant(before_write=refuse_once)
    read = {"id": "a", "method": "GET", "url": "/payment-terms"}
    api.ok("POST", "/settings/batch-requests", {"requests": [read]})
    for _ in range(2):
        reply = api.post_sets("FR", key="k")
        assert reply.status_code == 409
        assert reply.json()["reasons"] == [{"code": 50000050, "message": "Locked."}]
    assert api.post_sets("FR").status_code == 200


def test_an_interrupted_write_gives_its_key_back(tenant):
    interruptions = [KeyboardInterrupt()]

    def interrupt_once():
        if interruptions:
            raise interruptions.pop()

    api = tenant(before_write=interrupt_once)
    with pytest.raises(KeyboardInterrupt):
        api.post_sets("FR", key="k")
    assert api.post_sets("FR", key="k").status_code == 200
