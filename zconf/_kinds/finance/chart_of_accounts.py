from collections.abc import Iterator
from typing import Annotated

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted, suggestion, words
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Model, Name, Text
from zconf._kinds.contract.limits import OneOf, at_most
from zconf._kinds.contract.objects import Scene
from zconf._kinds.shapes.collection import Collection

_DOCUMENTED_TYPES = words("""
    AccountsReceivable AdjustmentLiabilities AdjustmentRevenue BadDebt Cash ContractAssets
    ContractLiabilities CustomerCashOnAccount DeferredRevenue OnAccountReceivable OtherAssets
    OtherEquity OtherExpenses OtherLiabilities OtherRevenue SalesDiscounts SalesRevenue
    SalesTaxPayable UnbilledReceivables
""")


class AccountingCode(Model):
    """An entry of the chart of accounts. One name may serve several types."""

    name: Annotated[Name, at_most(100)]
    type: Name
    category: Name | None = None
    status: Annotated[Name, OneOf("Active", "Inactive")] | None = None
    notes: Annotated[Text, at_most(2000)] | None = None
    glaccount_name: Annotated[Text, at_most(255)] | None = None
    glaccount_number: Annotated[Text, at_most(255)] | None = None
    custom_fields_values: dict[str, Text] | None = None


def _rules(change: Change, scene: Scene) -> Iterator[Diagnostic]:
    declaration, key = change.declaration, change.declaration.kind.key
    if change.live:
        return
    name, code_type = declaration.value["name"], declaration.value["type"]
    codes = scene.live[key].objects
    if code_type not in _DOCUMENTED_TYPES and all(x.value["type"] != code_type for x in codes):
        yield declaration.warning(
            ("type",),
            f"{quoted(code_type)} is not a documented type; it is sent as written.",
            suggestion(code_type, _DOCUMENTED_TYPES),
        )
    for live in codes if scene.stage == "plan" else ():
        if live.value.get("name") == name and live.name not in scene.declared[key]:
            yield declaration.error(
                ("type",),
                f"The tenant has {quoted(name)} under the type {live.value['type']}, and a "
                "code's type is fixed at creation.",
                "Declare that type. To have the name under both, declare both.",
            )


KIND = Collection(
    key="chartOfAccounts",
    noun="accounting code",
    path="/chart-of-accounts",
    model=AccountingCode,
    can_rename=True,
    inactive={"status": "Inactive"},
    identity=("type", "name"),
    clearable=("notes", "glaccountName", "glaccountNumber"),
    rules=_rules,
)
