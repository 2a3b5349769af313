"""The whole units of a document's amount tell which it is. Its cents are free to be edited."""

from decimal import Decimal

from tests.simulation.intent import Intent
from tests.support import samples

ACCOUNTS = {f"A{number:08}": f"{'a' * 24}{number:08}" for number in (1, 2, 4)}
KEY_FIELD = "ExternalKey__c"
_TEXTS = [
    "Opening balance",
    "see [zconf:old",
    "[zconf:",
    "ends in ]",
    "[zconf:{other}",
    "[zconf:{other}]",
    "[zconf: {other} ] [zconf",
    "[[zconf:[zconf:]",
    "[ZCONF:{other}]",
    "first line\n[zconf:{other}\n",
    "{other}",
]


def move_numbering(world, prefix, by):
    """Advance the DEFAULT sequence set, in Zuora. Returns the number that was next."""
    default = world.tenant.named("DEFAULT")
    for part in ("invoice", "debitMemo"):
        if default[part]["prefix"] == prefix:
            start = default[part]["startNumber"]
            body = {part: {"prefix": prefix, "startNumber": start + by}}
            world.by_hand("PUT", f"/v1/sequence-sets/{default['id']}", body)
            return f"{prefix}{start:08}"
    return None


class Document(Intent):
    is_updatable = False
    number_field = note_field = None  # as declared
    held_number = held_note = held_total = None  # as the emulator has them
    prefix = None  # of the numbers that the tenant issues
    target = None  # the invoice that it is on
    payments = 1
    is_lost = False  # its key has changed, and the files do not say from what

    def __init__(self, world, kind, stored, value, *, may_have_number=True):
        super().__init__(kind, stored, value)
        self._world, random = world, world.random
        self.units = world.serial() + 1000 * (kind == "invoices")
        self.priced["amount"] = Decimal(f"{self.units}.00")
        name = f"{kind[0].upper()}{self.units}"
        if not may_have_number or random.random() < 0.6:
            value["key"] = name
        else:
            issued = f"{self.prefix}{random.randint(1, 3):08}"
            is_free = all(each.name != issued for each in world.all(Document))
            value[self.number_field] = issued if is_free and random.random() < 0.12 else name
        if "accountNumber" in value and not self.target:
            value["accountNumber"] = random.choice([*ACCOUNTS, *["A00000001"] * 3])
        if random.random() < 0.15:
            self.write_note()
        if random.random() < 0.25 and "keyField" not in world.repository.settings:
            value[KEY_FIELD] = random.choice([f"ERP-{self.units}", self._other_name()])

    @property
    def is_keyed(self):
        return "key" in self.value

    @property
    def may_drift(self):
        return bool(self.target and self.target.is_lost)

    @property
    def identity(self):
        return ("key" if self.is_keyed else self.number_field,)

    @property
    def priced(self):
        """The part of the declaration that holds the amount."""
        lists = (x for x in self.value.values() if isinstance(x, list) and isinstance(x[0], dict))
        return next(lists, [self.value])[0]

    def _other_name(self):
        return (self._world.pick(Document) or self).name

    def rename(self, field, name):
        del self.value[self.identity[0]]
        self.value[field] = name
        for each in self._world.all(Document):
            each.point_at_target()

    def write_note(self):
        text = self._world.random.choice(_TEXTS)
        self.value[self.note_field] = text.format(other=self._other_name())

    def point_at_target(self):
        """Refer to the invoice as it is declared now."""

    def is_copy(self, row):
        return int(row[self.held_total] / self.payments) == self.units

    def is_met_by(self, row):
        account = ACCOUNTS.get(self.value.get("accountNumber"), row["accountId"])
        total = self.priced["amount"] * self.payments
        invoices = [x["id"] for x in self._world.copies(self.target)] if self.target else [None]
        is_on_its_invoice = row.get("invoiceId") in invoices
        return is_on_its_invoice and (row[self.held_total], row["accountId"]) == (total, account)

    def is_sent_by(self, call):
        return self.stored in call.path and f'"amount":{self.units}.'.encode() in call.content


class Invoice(Document):
    number_field, note_field, prefix = "invoiceNumber", "comments", "INV"
    held_number, held_note, held_total = "invoiceNumber", "comments", "amount"

    def __init__(self, world):
        self.is_posted = world.random.random() < 0.7
        value = samples.invoice(None, status="Posted" if self.is_posted else None)
        super().__init__(world, "invoices", "invoices", value)

    def is_sound(self):
        """Whether another document can be put on it."""
        rows = self._world.copies(self)
        return self.is_posted and all(self.is_met_by(x) and x["status"] == "Posted" for x in rows)


def _posted_invoice(world, chance):
    return world.random.random() < chance and world.pick(Invoice, lambda each: each.is_sound())


class Memo(Document):
    number_field, note_field, prefix = "number", "comment", "DM"
    held_number, held_note, held_total = "memoNumber", "comments", "totalAmount"

    def __init__(self, world):
        self.target = _posted_invoice(world, 0.5)
        value = samples.invoice_memo(None, None) if self.target else samples.standalone_memo(None)
        value["autoPost"] = world.random.random() < 0.7
        super().__init__(world, "debitMemos", "debit-memos", value, may_have_number=not self.target)
        self.point_at_target()

    def point_at_target(self):
        if self.target:
            for field in self.value.keys() & {"invoiceKey", "invoiceNumber"}:
                del self.value[field]
            self.value["invoiceKey" if self.target.is_keyed else "invoiceNumber"] = self.target.name


class Schedule(Document):
    number_field, note_field, prefix = "paymentScheduleNumber", "description", "PS-"
    held_number, held_note, held_total = "number", "description", "totalAmount"
    payments = 4

    def __init__(self, world):
        self.target = _posted_invoice(world, 0.8)
        super().__init__(world, "paymentSchedules", "payment-schedules", samples.schedule(None))
        self.point_at_target()

    def point_at_target(self):
        if self.target:
            by = "key" if self.target.is_keyed else "number"
            self.value["billingDocument"] = {"type": "Invoice", by: self.target.name}
            self.value["accountNumber"] = self.target.value["accountNumber"]
