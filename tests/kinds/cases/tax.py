from tests.kinds.cases import Case

CODE = {"name": "VAT FR", "taxEngine": "Zuora Tax"}
RATE = {"country": "France", "taxRate1": "0.2", "taxRateType1": "Percentage", "taxName1": "TVA"}
PERIOD = {"taxCode": "VAT FR", "startDate": "2027-01-01", "taxRates": [RATE]}

CASES = {
    "taxCompanies": Case(
        {"taxEngine": "Zuora Tax", "companyCode": "ACME", "city": "Lyon", "postalCode": "69001"},
        {"city": "Paris"},
    ),
    "taxCodes": Case(CODE | {"description": "Standard"}, {"description": "Normal"}),
    "taxRatePeriods": Case(PERIOD, {"endDate": "2027-12-31"}, needs={"taxCodes": [CODE]}),
    "taxDateOptions": Case(
        {"countryCode": "FR", "taxDateOption": "ServicePeriodEndDate"},
        {"taxDateOption": "ServicePeriodStartDate"},
        is_seeded=True,
    ),
}
