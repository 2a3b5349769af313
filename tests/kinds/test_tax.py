"""Tax companies, codes, periods and rates."""

import pytest

from tests.kinds.cases.tax import CODE, PERIOD, RATE
from tests.support.tenant import Lost, refused, reply

PERIODS = "/settings/tax-rate-periods"
NAME = "VAT FR/2027-01-01"
COMPANY = {"taxEngine": "Vendor", "companyCode": "ACME", "companyId": "77", "postalCode": "69001"}
VENDOR_CODE = {"name": "US", "taxEngine": "Vendor", "taxCompany": "ACME", "externalTaxCode": "P0"}


def declare(project, *periods, **code):
    project.write({"taxCodes": [CODE | code], "taxRatePeriods": list(periods or [PERIOD])})


def rates(count):
    return [RATE | {"postalCode": f"{(index * 7) % count:05}"} for index in range(count)]


def places(tenant):
    return [each["postalCode"] for each in tenant.objects("tax-rates")]


@pytest.fixture
def vendor(project, new_tenant):
    project.connect(tenant := new_tenant(tax_engines={"Vendor": "Avalara"}), policy="upsert")
    return tenant


def test_names_travel_and_each_tenant_gets_its_own_ids(project, vendor, new_tenant):
    project.write({"taxCompanies": [COMPANY], "taxCodes": [VENDOR_CODE]})
    project.apply()
    assert vendor.writes[-1].path == "/settings/tax-codes/avalara"
    project.connect(target := new_tenant(tax_engines={"Vendor": "Avalara"}), "prod")
    project.run("promote", "dev", "prod", "--apply", "--auto-approve")
    (company,), (code,) = target.objects("tax-companies"), target.objects("tax-codes")
    assert (code["taxCompanyId"], company["postalCode"]) == (company["id"], "69001")
    assert "companyId" not in company
    written = b"".join(project.files().values()).decode()
    assert company["taxEngineId"] not in written and "avalara-user" not in written


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"taxCodes": [CODE | {"taxEngine": "Zuora tx"}]}, 'Did you mean "Zuora Tax"?'),
        ({"taxCodes": [VENDOR_CODE]}, 'tax company "Vendor/ACME" is neither'),
        ({"taxCodes": [CODE | {"taxEngine": "Vendor"}]}, "needs a company"),
        ({"taxCodes": [CODE | {"externalTaxCode": "P0"}]}, "takes no externalTaxCode"),
        ({"taxRatePeriods": [PERIOD]}, 'tax code "VAT FR" is neither'),
        ({"taxRatePeriods": [PERIOD | {"endDate": "2026-01-01"}]}, "ends before it starts"),
        ({"taxRatePeriods": [PERIOD | {"taxRates": [RATE | {"country": "Canada"}]}]}, "a state"),
        ({"taxRatePeriods": [PERIOD | {"taxRates": [RATE | {"taxRate2": 1}]}]}, "no taxRateType2"),
        (
            {"taxCodes": [CODE], "taxRatePeriods": [PERIOD, PERIOD | {"startDate": "2028-01-01"}]},
            "endDate: 2027-12-31",
        ),
    ],
)
def test_what_cannot_work_is_refused_before_any_write(project, vendor, declared, message):
    project.write(declared)
    assert message in project.apply(code=1).err
    assert vendor.writes == []


def test_a_percentage_written_as_a_whole_number_gets_a_warning(project):
    declare(project, PERIOD | {"taxRates": [RATE | {"taxRate1": 20}]})
    assert "Write 0.2 for 20%." in project.run("validate").err


def test_rates_keep_their_order_and_take_one_read_once_in_sync(project, tenant):
    declare(project, PERIOD | {"taxRates": (declared := rates(230))})
    assert set(project.apply().outcomes.values()) == {"created"}
    assert places(tenant) == [each["postalCode"] for each in declared]
    tenant.calls.clear()
    project.assert_in_sync()
    assert sum(call.path.endswith("/tax-rates") for call in tenant.calls) == 1
    project.path("main.yaml").unlink()
    project.run("export", "--only", "taxRatePeriods")
    project.assert_in_sync()
    assert project.read("tax-rate-periods.yaml").count("postalCode") == 230


def test_a_period_is_not_taken_for_empty_where_pages_count_from_zero(project, tenant):
    declare(project)
    project.apply()

    def from_zero(call, forward):
        return forward() if call.query["page"] == ["0"] else reply({"taxRates": []})

    tenant.on("GET", f"{PERIODS}/", from_zero)
    project.assert_in_sync()


def test_a_lost_reply_does_not_double_the_rates(project, new_tenant):
    def lose(_call, forward):
        forward()
        raise Lost

    project.connect(tenant := new_tenant(settings_idempotency=False, read_lag=5))
    tenant.on("POST", f"{PERIODS}/", lose)
    declare(project)
    assert project.apply().outcomes[NAME] == "created"
    assert len(places(tenant)) == 1


def test_a_rerun_fills_a_period_that_was_left_empty(project, tenant):
    declare(project, active=True)
    tenant.on("POST", f"{PERIODS}/", lambda *_: refused(400, 50000020, "No"))
    assert project.apply(code=1).outcomes == {"VAT FR": "created", NAME: "failed"}
    tenant.interceptors.clear()
    declare(project, PERIOD | {"endDate": "2027-12-31"}, active=True)
    assert project.apply().outcomes == {NAME: "created"}
    assert (len(tenant.objects("tax-rate-periods")), len(places(tenant))) == (1, 1)
    project.assert_in_sync()


@pytest.mark.parametrize("is_active", [True, False])
def test_a_code_ends_up_as_declared_whatever_its_rates_do_to_it(project, tenant, is_active):
    def without_activating(_call, forward):
        answer, code = forward(), tenant.objects("tax-codes")[0]
        tenant.by_hand("PUT", f"/settings/tax-codes/ztax/{code['id']}", code | {"active": False})
        return answer

    tenant.on("POST", f"{PERIODS}/", without_activating, times=int(is_active))
    declare(project, active=is_active)
    project.apply()
    assert tenant.objects("tax-codes")[0]["active"] is is_active
    project.assert_in_sync()


def test_changed_or_reordered_rates_are_never_sent(project, tenant):
    declare(project, PERIOD | {"taxRates": rates(3)})
    project.apply()
    declare(project, PERIOD | {"taxRates": rates(3)[::-1]})
    assert project.apply(code=3).outcomes == {NAME: "drift"}
    project.connect(tenant, policy="upsert")
    assert "add a new period" in project.apply(code=1).err
    assert len(tenant.writes) == 3


@pytest.mark.parametrize(
    ("held", "declared"),
    [(rates(101), rates(101)[:100]), ([RATE | {"city": "Lyon"}], [RATE])],
    ids=["a rate past a full page", "a narrower place"],
)
def test_what_only_the_tenants_rates_have_is_drift(project, held, declared):
    declare(project, PERIOD | {"taxRates": held})
    project.apply()
    declare(project, PERIOD | {"taxRates": declared})
    assert project.plan().actions == {NAME: "drift"}


def test_the_old_period_ends_before_the_new_one_is_sent(project, tenant):
    declare(project)
    project.apply()
    declare(project, PERIOD | {"endDate": "2027-12-31"}, PERIOD | {"startDate": "2028-01-01"})
    assert "Ending it needs policy: upsert" in project.errors("plan")
    project.connect(tenant, policy="upsert")
    project.apply()
    assert [call.method for call in tenant.writes[3:]] == ["PUT", "POST", "POST"]
    project.assert_in_sync()


def test_a_period_does_not_switch_its_code_unplanned(project, vendor):
    declare(project)
    project.apply()
    declare(project, PERIOD | {"endDate": "2027-12-31"}, active=False)
    assert "Settle that first" in project.errors("plan", "--only", "taxRatePeriods")
    project.apply()
    project.assert_in_sync()


def test_a_renamed_code_keeps_its_periods(project, vendor):
    declare(project)
    project.apply()
    declare(project, PERIOD | {"taxCode": "TVA"}, name="TVA", renamedFrom="VAT FR")
    assert project.apply().outcomes == {"TVA": "updated"}
    project.assert_in_sync()


def test_a_name_that_two_codes_have_leads_to_neither(project, tenant):
    engine = tenant.by_hand("GET", "/settings/tax-engines")["taxEngines"][0]["id"]
    for _ in range(2):
        tenant.by_hand(
            "POST", "/settings/tax-codes/ztax", {"name": "VAT FR", "taxEngineId": engine}
        )
    project.write({"taxRatePeriods": [PERIOD]})
    assert "2 times" in project.errors("plan")


def test_a_plan_lists_the_rates_and_says_that_they_last(project):
    declare(project)
    shown = project.run("plan").out
    assert "France: TVA 20%" in shown and "cannot change these rates later" in shown


def test_all_promotes_an_active_code_with_its_rates(project, tenant):
    declare(project, active=True)
    project.apply()
    project.path("main.yaml").unlink()
    project.connect(None, "prod")
    project.run("promote", "dev", "prod", "--all", "--apply", "--auto-approve")
    project.run("diff", "dev", "prod", "--all", "--detailed-exitcode")


def test_an_end_that_only_left_out_is_not_advised_anew(project, vendor):
    declare(project)
    project.apply()
    last = PERIOD | {"startDate": "2029-01-01"}
    middle = PERIOD | {"startDate": "2028-01-01", "endDate": "2028-12-31"}
    declare(project, PERIOD | {"endDate": "2027-12-31"}, middle, last)
    errors = project.errors("plan", "--only", "taxRatePeriods/VAT FR/2029-01-01")
    assert "Add taxRatePeriods to --only" in errors and "endDate: 2028-12-31" not in errors
