from tests.kinds.cases import Case
from tests.support.samples import invoice_group, sequence_set

CASES = {
    "sequenceSets": Case(sequence_set("FR"), {"invoice": {"prefix": "FA", "startNumber": 1}}),
    "invoiceGroups": Case(invoice_group("G"), invoice_group("G", "SoldToContactId")),
    "paymentTerms": Case({"name": "Net 45", "intervalNumber": 45}, {"intervalNumber": 46}),
    "unitsOfMeasure": Case({"name": "GB", "precision": 2, "displayAs": "GB"}, {"displayAs": "GiB"}),
    "communicationProfiles": Case({"name": "French", "locale": "fr_FR"}, {"locale": "fr_CA"}),
    "billingRules": Case({"timeOfDailyInvoice": 4}, {"timeOfDailyInvoice": 5}),
    "subscriptionSettings": Case({"initialTerm": 24, "termType": "EVERGREEN"}, {"initialTerm": 36}),
    "numbersAndSkus": Case({"billingAccountprefix": "007"}, {"billingAccountprefix": "008"}),
    "billingPeriods": Case("Eighteen_Months"),
    "billingCycleTypes": Case("SpecificDayofWeek"),
    "billingPeriodStarts": Case("2nd"),
    "billingListPriceBases": Case("Per_Week"),
    "chargeModels": Case("MultiAttributePricing"),
    "chargeTypes": Case("Usage", lack=("/settings/charge-types", {"chargeTypes": ["OneTime"]})),
    "batchAliases": Case({"batch": "Batch20", "displayName": "Nordics"}, {"displayName": "North"}),
    "currencies": Case({"currencyCode": "PLN", "roundingMode": "HalfUp"}, {"roundingMode": "Up"}),
    "documentFilenamePatterns": Case({"invoice": "F-<Invoice.InvoiceNumber>"}, {"debitMemo": "D"}),
    "documentGenerationSetting": Case({"enabled": False}),
}
