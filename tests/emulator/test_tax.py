from decimal import Decimal

import pytest

CODES = "/settings/tax-codes"
COMPANIES = "/settings/tax-companies"
PERIODS = "/settings/tax-rate-periods"
RATE = {"country": "France", "taxRate1": 0.2, "taxRateType1": "Percentage", "taxName1": "VAT"}


def engine(api, index=0):
    return {"taxEngineId": api.read("/settings/tax-engines")["taxEngines"][index]["id"]}


@pytest.fixture
def code(api):
    return api.ok("POST", f"{CODES}/ztax", {"name": "VAT", "active": True, **engine(api)})


@pytest.fixture
def rates(api, code):
    period = api.ok("POST", PERIODS, {"taxCodeId": code["id"], "startDate": "2027-01-01"})
    return f"{PERIODS}/{period['id']}/tax-rates"


@pytest.mark.parametrize(
    ("kind", "path"),
    [("Avalara", "avalara"), ("ConnectTaxEngine", "connector"), ("GlobalTaxHub", "global-tax-hub")],
)
def test_a_code_is_written_at_the_path_of_its_engine(tenant, kind, path):
    api = tenant(tax_engines={"Vendor": kind})
    code = {"name": "Sales", "active": True, **engine(api, 1)}
    assert "taxCompanyId" in api.refusal("POST", f"{CODES}/{path}", code)
    company = api.ok("POST", COMPANIES, {"companyCode": "HQ", **engine(api, 1)})
    code["taxCompanyId"] = company["id"]
    assert "only the codes" in api.refusal("POST", f"{CODES}/ztax", code)
    code["id"] = api.ok("POST", f"{CODES}/{path}", code)["id"]
    assert api.read(CODES) == {"taxCodes": [code], "success": True}
    api.refusal("PUT", f"{CODES}/ztax/{code['id']}", code, status=404)
    assert "cannot be changed" in api.refusal("PUT", f"{CODES}/{path}/{code['id']}", engine(api))


def test_a_postal_code_is_in_no_schema_and_is_lost_unless_sent(api):
    body = {"companyCode": "HQ", **engine(api)}
    company = api.ok("POST", COMPANIES, body | {"postalCode": "75001"})
    assert company["postalCode"] == "75001"
    listed = [x for x in api.read("/settings/listing")["settings"] if x["key"] == "TaxCompany"]
    assert "companyCode" in str(listed)
    assert "postalCode" not in str(listed)
    assert "postalCode" not in api.ok("PUT", f"{COMPANIES}/{company['id']}", body)


def test_a_zuora_tax_code_is_inactive_until_it_has_rates(api, code, rates):
    url = f"{CODES}/ztax/{code['id']}"
    assert not code["active"]
    assert not api.ok("PUT", url, {"active": True})["active"]
    api.ok("POST", rates, {"taxRates": [RATE]})
    assert api.read(url)["active"]
    assert not api.ok("PUT", url, {"description": None})["active"]


@pytest.mark.usefixtures("rates")
def test_a_new_period_ends_the_open_one_and_may_overlap_no_other(api, code):
    api.ok("POST", PERIODS, {"taxCodeId": code["id"], "startDate": "2028-01-01"})
    assert [x["endDate"] for x in api.read(PERIODS)["taxRatePeriods"]] == ["2027-12-31", None]
    inside = {"taxCodeId": code["id"], "startDate": "2027-06-01", "endDate": "2027-06-30"}
    assert "overlaps" in api.refusal("POST", PERIODS, inside)


def test_rates_are_appended_paged_in_order_and_deleted_together(api, rates):
    for cities in ("CA", "B"):
        api.ok("POST", rates, {"taxRates": [RATE | {"city": city} for city in cities]})
    url = rates.removeprefix("/settings")
    requests = [{"id": n, "method": "GET", "url": f"{url}?size=2&page={n}"} for n in "3210"]
    replies = api.ok("POST", "/settings/batch-requests", {"requests": requests})["responses"]
    pages = ["".join(x["city"] for x in each["response"]["body"]["taxRates"]) for each in replies]
    assert pages == ["CA", "CA", "B", ""]
    api.ok("DELETE", rates)
    assert api.read(rates)["taxRates"] == []


def test_a_rate_drops_the_right_spelling_and_fills_its_unused_slots(api, rates):
    row = RATE | {"taxJurisdiction1": "Country"}
    (rate,) = api.ok("POST", rates, {"taxRates": [row]})["taxRates"]
    assert "Country" not in rate.values()
    assert (rate["taxJursdiction1"], rate["taxRate1"]) == (None, Decimal("0.2"))
    assert (rate["taxRate2"], rate["taxRateType2"]) == (0, None)


@pytest.mark.parametrize(
    ("change", "message"), [({"country": "Canada"}, "state"), ({"taxRate2": 1}, "taxRateType2")]
)
def test_one_bad_rate_refuses_them_all(api, rates, change, message):
    assert message in api.refusal("POST", rates, {"taxRates": [RATE, RATE | change]})
    assert api.read(rates)["taxRates"] == []


def test_tax_date_options_are_only_updated(api):
    path, change = "/settings/tax-date-options", {"taxDateOption": "ServicePeriodEndDate"}
    first = api.read(path)["taxDateSettings"][0]
    api.ok("PUT", f"{path}/{first['id']}", change)
    assert api.read(path)["taxDateSettings"][0] == first | change
    api.refusal("POST", path, change, status=405)
