import gzip
import json

import pytest

SETS = "/v1/sequence-sets"
PROFILE = "/settings/entity-profile-info"
ENTITY = "1a2b3c4d-0000-4000-8000-000000000001"
JSON = {"Content-Type": "application/json"}


def test_the_token_and_the_profile_name_the_same_tenant(tenant):
    api = tenant(tenant_id="19")
    token = api.token_reply().json()
    assert "tenant.19" in token["scope"].split()
    assert (token["token_type"], token["expires_in"]) == ("bearer", 3599)
    assert api.read(PROFILE)["tenantId"] == api.emulator.tenant_id == "19"


def test_two_tenants_differ_and_share_no_token(tenant):
    first, second = tenant(), tenant()
    assert first.emulator.tenant_id != second.emulator.tenant_id
    reply = second.get(SETS, headers={"Authorization": first.headers["Authorization"]})
    assert (reply.status_code, reply.json()) == (401, {"message": "Authentication error"})


def test_a_token_needs_the_right_form_and_credentials(api):
    assert api.token_reply(client_secret="wrong").status_code == 401
    assert set(api.token_reply(grant_type="password").json()) == {"code", "message"}
    assert api.post("/oauth/token", json={}).status_code == 400


def test_a_token_expires_by_the_clock_in_both_documented_shapes(tenant, clock):
    api = tenant(token_lifetime=60)
    clock.now += 59
    assert api.get(SETS).status_code == 200
    clock.now += 1
    v1, settings = api.get(SETS), api.get(PROFILE)
    assert (v1.status_code, v1.json()["reasons"][0]["code"]) == (401, 90000011)
    assert (settings.status_code, list(settings.json())) == (401, ["message"])


@pytest.mark.parametrize(
    ("version", "status"), [(None, 200), ("337.0", 200), ("2024-05-19", 200), ("2024-05-20", 404)]
)
def test_old_versions_report_errors_under_200(api, version, status):
    del api.headers["Zuora-Version"]
    reply = api.get(f"{SETS}/none", headers={"Zuora-Version": version} if version else {})
    assert (reply.status_code, reply.json()["success"]) == (status, False)
    assert reply.json()["reasons"][0]["code"] == 50000040


@pytest.mark.parametrize(
    "headers",
    [
        {"Zuora-Track-Id": "a:b"},
        {"Zuora-Track-Id": "x" * 65},
        {"Zuora-Version": "latest"},
        {"Zuora-Entity-Ids": "one,two"},
        {"Zuora-Org-Ids": "one,,two"},
        {"Idempotency-Key": "k" * 255},
    ],
)
def test_a_malformed_header_is_refused_by_name(api, headers):
    reply = api.get(SETS, headers=headers)
    assert reply.status_code == 400
    assert next(iter(headers)) in reply.json()["message"]


def test_the_entity_is_hyphenated_on_the_token_call(api):
    assert api.token_reply({"Zuora-Entity-Ids": ENTITY.replace("-", "")}).status_code == 400
    assert f"entity.{ENTITY}" in api.token_reply({"Zuora-Entity-Ids": ENTITY}).json()["scope"]
    headers = {"Zuora-Entity-Ids": ENTITY, "Zuora-Org-Ids": "one,two"}
    assert api.ok("GET", PROFILE, headers=headers)["entityID"] == ENTITY


def test_replies_carry_tracing_and_limit_headers(api):
    first, second = (api.get(SETS, headers={"Zuora-Track-Id": "run 7"}).headers for _ in "12")
    assert first["Zuora-Track-Id"] == "run 7"
    assert first["Zuora-Request-Id"] != second["Zuora-Request-Id"]
    assert int(first["ratelimit-remaining"]) == int(second["ratelimit-remaining"]) + 1
    assert (first["ratelimit-reset"], first["Concurrency-Limit-Remaining"]) == ("60", "39")


def test_gzip_works_both_ways(api):
    body = json.dumps({"sequenceSets": [api.sequence_set(f"S{n}") for n in range(10)]})
    headers = JSON | {"Content-Encoding": "gzip"}
    reply = api.post(SETS, content=gzip.compress(body.encode()), headers=headers)
    assert (len(reply.json()["sequenceSets"]), reply.headers["Content-Encoding"]) == (10, "gzip")
    assert "Content-Encoding" not in api.get(PROFILE).headers
    assert "Content-Encoding" not in api.get(SETS, headers={"Accept-Encoding": "identity"}).headers
    assert api.post(SETS, content=body, headers=headers).status_code == 400


@pytest.mark.parametrize(
    "body",
    [b"{", b"\xff", b"NaN", b'"\\ud800"', b"[" * 100_000, b"[" * 700 + b"]" * 700, b"9" * 5000],
    ids=["cut", "not-utf8", "nan", "surrogate", "very-deep", "deep", "long-number"],
)
def test_malformed_json_is_category_90(api, body):
    reply = api.post(SETS, content=body, headers=JSON)
    assert (reply.status_code, reply.json()["reasons"][0]["code"]) == (400, 50000090)


def test_what_is_not_supported_says_so(api):
    unrouted = api.get("/v1/nothing")
    assert unrouted.status_code == 404
    assert "no Route matched" in unrouted.json()["message"]
    assert "not supported" in api.refusal("PATCH", SETS, status=405)
    assert "Content-Type" in api.refusal("POST", SETS, status=415, content="{}")
