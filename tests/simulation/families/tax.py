"""Collections that refer to each other by id, and tax rates: never doubled, never reordered."""

from decimal import Decimal

from tests.simulation.hints import Hint
from tests.simulation.intent import Intent
from tests.simulation.quirks import Quirk

WEIGHT = 2
_VENDOR = "Vendor"
_PLACES = ("France", "Spain", "Italy", "Austria", "Belgium")


def _names(tenant, stored, field):
    return {row["id"]: row[field] for row in tenant.objects(stored)}


class Named(Intent):
    def is_copy(self, row):
        return row[self.identity[-1]] == self.value[self.identity[-1]]

    def is_met_by(self, row):
        return all(row.get(name) == x for name, x in self.value.items() if name != "taxEngine")


class Company(Named):
    identity = ("taxEngine", "companyCode")

    def __init__(self, world):
        value = {"taxEngine": _VENDOR, "companyCode": f"C{world.serial()}", "city": "Lyon"}
        super().__init__("taxCompanies", "tax-companies", value)


class Code(Named):
    def __init__(self, world, **fields):
        value = {"name": f"T{world.serial()}", "description": "First", **fields}
        super().__init__("taxCodes", "tax-codes", value)

    def held(self, tenant):
        """Without `active`, which Zuora switches on as the rates arrive."""
        companies = _names(tenant, "tax-companies", "companyCode")
        return [
            row | {"active": None, "taxCompany": companies.get(row.get("taxCompanyId"))}
            for row in tenant.objects(self.stored)
        ]


class Period(Intent):
    identity = ("taxCode", "startDate")

    def __init__(self, world, code, year):
        places = world.random.sample(_PLACES, world.random.randint(1, 4))
        rates = [
            {"country": place, "taxRate1": Decimal(world.serial() % 90 + 1) / 100}
            | {"taxRateType1": "Percentage", "taxName1": "VAT"}
            for place in places
        ]
        self.year = year
        value = {"taxCode": code, "startDate": f"{year}-01-01", "taxRates": rates}
        super().__init__("taxRatePeriods", "tax-rate-periods", value)

    def end(self):
        self.value["endDate"] = f"{self.year}-12-31"

    def held(self, tenant):
        codes, rows = _names(tenant, "tax-codes", "name"), tenant.objects(self.stored)
        rates = {}
        for rate in tenant.objects("tax-rates"):
            shown = {name: rate[name] for name in self.value["taxRates"][0]}
            rates.setdefault(rate["taxRatePeriodId"], {"taxRates": []})["taxRates"].append(shown)
        return [x | {"taxCode": codes[x["taxCodeId"]]} | rates.get(x["id"], {}) for x in rows]

    def is_copy(self, row):
        return all(row[name] == self.value[name] for name in self.identity)

    def is_met_by(self, row):
        return all(row.get(name) == each for name, each in self.value.items())


def declare(world):
    random = world.random
    if random.random() < 0.4:
        yield (company := Company(world))
        yield Code(world, taxEngine=_VENDOR, taxCompany=company.value["companyCode"])
    yield (code := Code(world, taxEngine="Zuora Tax"))
    periods = [Period(world, code.name, year) for year in range(2027, random.randint(2028, 2029))]
    for period in periods[: -1 if random.random() < 0.5 else None]:
        period.end()
    yield from periods


def check(world, _command):
    for period in world.all(Period):
        for row in world.copies(period):
            if row.get("taxRates") not in (None, period.value["taxRates"]):
                yield f"duplicate: the rates of {period} are {row['taxRates']}"


def add_a_rate_period(world):
    last = max(world.all(Period), key=lambda each: each.year)
    if "endDate" not in last.value and not world.is_upsert:
        return False
    last.end()
    world.add(Period(world, last.value["taxCode"], last.year + 1))
    return True


def describe_a_tax_code(world):
    world.pick(Code).value["description"] = f"Number {world.serial()}"


def delete_rates_in_zuora(world):
    period = world.pick(Period, lambda x: any(map(x.is_met_by, world.copies(x))))
    if period:
        own_id = world.copies(period)[0]["id"]
        world.by_hand("DELETE", f"/settings/tax-rate-periods/{own_id}/tax-rates")
    return bool(period)


def look_and_resend(world, _intent, _match):
    world.job.flags = ["--resend-missing"]


EDITS = [add_a_rate_period, add_a_rate_period, describe_a_tax_code, delete_rates_in_zuora]
QUIRKS = [Quirk("has_a_tax_vendor", 1, {"tax_engines": {_VENDOR: "Avalara"}})]
HINTS = [Hint(r"tax rate period.*with --resend-missing", look_and_resend)]
