import pytest
from jsonschema import Draft7Validator

BATCH = "/settings/batch-requests"


def operations(api):
    return {
        (operation["method"], entry["pathPattern"]): operation
        for entry in api.read("/settings/listing")["settings"]
        for operation in entry["httpOperations"]
    }


def fields(schema):
    return schema["definitions"][schema["$ref"].removeprefix("#/definitions/")]["properties"]


def request(id, url, method="GET", **rest):
    return {"id": id, "method": method, "url": url, **rest}


def run(api, *requests):
    return api.ok("POST", BATCH, {"requests": requests})["responses"]


def test_every_reply_fits_the_schema_that_the_listing_gives_it(api):
    meta = {"subscriptionGroup": [{"objectType": "Subscription", "field": "Name"}]}
    api.ok("POST", "/settings/invoice-groups", {"name": "By name", "meta": meta})
    reads = [each for (method, _), each in operations(api).items() if method == "GET"]
    reads = [each for each in reads if not each["parameters"]]
    assert len(reads) == 49
    for operation in reads:
        Draft7Validator.check_schema(operation["responseType"])
        Draft7Validator(operation["responseType"]).validate(api.get(operation["url"]).json())


def test_a_collection_has_an_entry_per_path_and_a_definition_per_operation(api):
    listed = operations(api)
    post, put = listed["POST", "/reason-codes"], listed["PUT", "/reason-codes/{id}"]
    assert put["url"] == "/settings/reason-codes/{id}"
    assert post["requestType"]["$ref"] == put["requestType"]["$ref"]
    assert set(fields(put["requestType"])) - set(fields(post["requestType"])) == {"isDefault"}


def test_a_newer_releases_field_is_listed_and_accepted_in_that_tenant_alone(tenant):
    extra = {"/billing-rules": {"graceDays": {"type": "integer", "default": 3}}}
    newer, older = tenant(extra_settings_fields=extra), tenant()
    assert "graceDays" in fields(operations(newer)["PUT", "/billing-rules"]["requestType"])
    assert "graceDays" not in fields(operations(older)["PUT", "/billing-rules"]["requestType"])
    assert newer.read("/settings/billing-rules")["graceDays"] == 3
    assert newer.ok("PUT", "/settings/billing-rules", {"graceDays": 5})["graceDays"] == 5
    assert "integer" in newer.refusal("PUT", "/settings/billing-rules", {"graceDays": "5"})
    assert "not a known" in older.refusal("PUT", "/settings/billing-rules", {"graceDays": 5})


@pytest.mark.parametrize(
    ("behaviour", "path"),
    [
        ({"missing_settings": frozenset({"/chart-of-accounts"})}, "/chart-of-accounts"),
        ({"features": frozenset({"InvoiceSettlement"})}, "/invoice-groups"),
        ({"missing_paths": frozenset({"/settings/tax-codes"})}, "/tax-codes"),
    ],
)
def test_a_setting_that_the_tenant_lacks(tenant, behaviour, path):
    api = tenant(**behaviour)
    assert not any(pattern.startswith(path) for _, pattern in operations(api))
    assert "does not exist" in api.refusal("GET", f"/settings{path}", status=404)
    assert run(api, request("a", path))[0]["response"]["status"] == "404 NOT_FOUND"


def test_a_forbidden_path_stays_listed(tenant):
    api = tenant(forbidden_paths=frozenset({"/settings/currencies", "/v1/describe"}))
    assert ("GET", "/currencies") in operations(api)
    assert run(api, request("a", "/currencies"))[0]["response"]["status"] == "403 FORBIDDEN"
    assert api.get("/v1/describe/Account").status_code == 403


def test_batch_replies_are_not_in_request_order(api):
    prefixed, terms = run(api, request("a", "/payment-terms"), request("b", "/settings/listing"))
    assert (terms["id"], terms["response"]["status"]) == ("a", "200 OK")
    assert terms["response"]["body"] == api.read("/settings/payment-terms")
    assert prefixed["response"]["errorMessages"]


def test_children_run_only_after_their_parent_succeeds(api):
    def term(name, **rest):
        return request(name, "/payment-terms", "POST", body={"name": name}, **rest)

    run(api, term("Net 30", children=[term("Orphan")]), term("Parent", children=[term("Child")]))
    assert api.names("payment-terms")[3:] == ["Parent", "Child"]


@pytest.mark.parametrize(("ids", "message"), [("aa", "id of its own"), (range(101), "at most 100")])
def test_a_batch_is_limited_and_its_ids_are_unique(api, ids, message):
    requests = [request(str(id), "/payment-terms") for id in ids]
    assert message in api.refusal("POST", BATCH, {"requests": requests})


def test_reads_in_a_batch_lag_too(tenant, clock):
    api = tenant(read_lag=10)
    api.ok("POST", "/settings/payment-terms", {"name": "Net 7"})
    assert len(run(api, request("a", "/payment-terms"))[0]["response"]["body"]) == 3
    clock.now += 10
    assert len(run(api, request("a", "/payment-terms"))[0]["response"]["body"]) == 4
