"""Random declarations, and a tenant that already has a part of them."""

from dataclasses import dataclass, field

from tests.support import samples

# How the emulator stores each kind: its type, and the field that holds the name or the marker.
STORED = {
    "sequenceSets": ("sequence-sets", "name"),
    "invoiceGroups": ("invoice-groups", "name"),
    "paymentTerms": ("payment-terms", "name"),
    "reasonCodes": ("reason-codes", "reasonCodeName"),
    "unitsOfMeasure": ("units-of-measure", "name"),
    "communicationProfiles": ("communication-profiles", "name"),
    "chartOfAccounts": ("chart-of-accounts", "name"),
    "invoices": ("invoices", "comments"),
    "debitMemos": ("debit-memos", "comments"),
    "paymentSchedules": ("payment-schedules", "description"),
}
DELETABLE = ("sequenceSets", "invoiceGroups", "paymentTerms", "unitsOfMeasure")
PAGES = {
    "billingRules": ("billing-rules", {"timeOfDailyInvoice": 7}),
    "subscriptionSettings": ("subscription-settings", {"initialTerm": 24}),
    "numbersAndSkus": ("numbers-and-skus", {"skuPrefix": "S-"}),
    "paymentRules": ("payment-rules", {"enableCBRefundInGR": True}),
    "paymentRetryRules": ("payment-retry-rules", {"isEnabled": True}),
    "accountingRules": ("accounting-rules", {"differentCurrencies": True}),
}


@dataclass
class Scenario:
    is_upsert: bool
    declared: dict = field(default_factory=dict)
    existing: list = field(default_factory=list)  # paths and bodies to POST first
    expected: list = field(default_factory=list)  # kind, name, and values as the emulator has them

    def declare(self, key, name, value, expected):
        self.declared.setdefault(key, []).append(value)
        self.expected.append((key, name, expected))


def _settings(key, name, variant):
    return {
        "sequenceSets": samples.sequence_set(
            name, 10, creditMemo={"prefix": f"{name}-C{variant}", "startNumber": 1}
        ),
        "invoiceGroups": samples.invoice_group(name, ["Name", "SoldToContactId"][variant]),
        "paymentTerms": {"name": name, "intervalNumber": 10 + variant},
        "reasonCodes": {
            "reasonCodeName": name,
            "reasonCodeTransactionType": "DebitMemo",
            "isActive": not variant,
        },
        "unitsOfMeasure": {"name": name, "displayAs": f"U{variant}"},
        "communicationProfiles": {"name": name, "description": f"P{variant}"},
        "chartOfAccounts": {"name": name, "type": "Cash", "notes": f"N{variant}"},
    }[key]


def _add_settings(scenario, key, random):
    for index in range(random.randint(1, 7 if key == "sequenceSets" else 2)):
        name = f"X{index}"
        wanted = held = _settings(key, name, 0)
        if random.random() < 0.3:
            held = _settings(key, name, random.randint(0, 1))
            if key == "sequenceSets":
                held["invoice"]["startNumber"] = random.choice([5, 10, 500])
                scenario.existing.append(("/v1/sequence-sets", {key: [held]}))
            else:
                scenario.existing.append((f"/settings/{STORED[key][0]}", held))
        elif key == "reasonCodes" and index == 0 and scenario.is_upsert:
            wanted = wanted | {"isDefault": True}
        result = wanted if scenario.is_upsert else held
        # Start numbers have a check of their own.
        scenario.declare(key, name, wanted, {k: v for k, v in result.items() if k != "invoice"})


def _add_documents(scenario, random):
    def identity(name, number_field, note_field):
        by_key = random.random() < 0.5 or not number_field
        return {"key": name} if by_key else {number_field: name, note_field: f"[{name}]"}

    invoices = []
    for index in range(random.randint(1, 6)):
        name = f"I{index}"
        own = identity(name, "invoiceNumber", "comments")
        value = samples.invoice(None, samples.item(f"{100 + index}.50")) | own
        if "key" not in own and random.random() < 0.3:
            scenario.existing.append(("/v1/invoices/batch", {"invoices": [value]}))
        scenario.declare("invoices", name, value, {"amount": value["invoiceItems"][0]["amount"]})
        invoices.append(("key" if "key" in own else "number", name))
    for index in range(random.randint(0, 4)):
        name, (by, target) = f"M{index}", random.choice(invoices)
        value = samples.standalone_memo(None) | identity(name, "number", "comment")
        if random.random() < 0.5:
            value = samples.invoice_memo(name, None) | {f"invoice{by.title()}": target}
        total = (value.get("items") or value["charges"])[0]["amount"]
        scenario.declare("debitMemos", name, value, {"totalAmount": total})
    for index in range(random.randint(0, 4)):
        name, (by, target) = f"S{index}", random.choice(invoices)
        value = samples.schedule(None, billingDocument={"type": "Invoice", by: target})
        value |= identity(name, "paymentScheduleNumber", "description")
        scenario.declare("paymentSchedules", name, value, {"totalAmount": 100})


def generate(random):
    scenario = Scenario(is_upsert=random.random() < 0.4)
    choices = [*list(STORED)[:7], "sequenceSets", "sequenceSets", "page", *["documents"] * 5]
    for key in dict.fromkeys(random.sample(choices, random.randint(1, 2))):
        if key == "documents":
            _add_documents(scenario, random)
        elif key == "page":
            page = random.choice(list(PAGES))
            scenario.declared[page] = PAGES[page][1]
        else:
            _add_settings(scenario, key, random)
    return scenario
