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
}
