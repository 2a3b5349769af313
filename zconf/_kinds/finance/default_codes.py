"""The accounting codes and the revenue rule of charges that name none."""

import re
from typing import Annotated

from zconf._kinds.contract.fields import Text, fields_of
from zconf._kinds.contract.objects import LiveObject, Snapshot, Value
from zconf._kinds.contract.references import Refers
from zconf._kinds.shapes.page import Page, Values, texts

_ID = re.compile("[0-9a-f]{32}")

Code = Annotated[Text, Refers("chartOfAccounts", part="name")]


class Codes(Values):
    accounts_receivable_accounting_code: Code | None = None
    adjustment_liability_accounting_code: Code | None = None
    adjustment_revenue_accounting_code: Code | None = None
    contract_asset_accounting_code: Code | None = None
    contract_liability_accounting_code: Code | None = None
    contract_recognized_revenue_accounting_code: Code | None = None
    deferred_revenue_accounting_code: Code | None = None
    recognized_revenue_accounting_code: Code | None = None
    sales_tax_payable_accounting_code: Code | None = None
    unbilled_receivables_accounting_code: Code | None = None
    revenue_recognition_rule_name: Annotated[Text, Refers("revenueRecognitionRules")] | None = None


class DefaultCodes(Page):
    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        """Zuora does not say whether these hold names or ids, and an id must not travel."""
        value = super().portable(live, snapshot)
        return {name: each for name, each in value.items() if not _ID.fullmatch(str(each))}


KINDS = [
    DefaultCodes(
        key=key, path=path, model=Codes, known=texts(" ".join(fields_of(Codes))), is_whole=True
    )
    for key, path in (
        ("defaultAccountingCodes", "/default-accounting-codes"),
        ("financeStandaloneOrders", "/finance/standalone-orders"),
    )
]
