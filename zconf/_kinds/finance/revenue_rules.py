"""Revenue recognition rules."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Annotated, Any, cast

from pydantic import AfterValidator

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.changes import Change, Request
from zconf._kinds.contract.compare import tidied
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Text, as_text
from zconf._kinds.contract.limits import OneOf, at_most
from zconf._kinds.contract.objects import Scene, Snapshot, Value
from zconf._kinds.finance.switches import Switched
from zconf._kinds.shapes.listing import typed
from zconf._zuora.paging import Row

_MODELS = {
    "UponInvoicing": "fullRecognitionUponInvoicing",
    "Daily": "dailyRecognitionOverTime",
    "Monthly": "monthlyRecognitionOverTime",
    "SpecificDate": "fullRecognitionOnASpecificDate",
    "Manually": "manualRecognition",
    "Unlimited": "unlimitedRecognition",
}
_INNER = (
    *("invoiceItemTransactionRule", "invoiceItemAdjustmentTransactionRule"),
    *("creditMemoTransactionRules", "debitMemoTransactionRules"),
)


def _as_in_files(inner: Any) -> Any:
    """All text, and without the ids that each tenant gives to the parts of a rule."""
    if isinstance(inner, dict):
        pairs = ((x, _as_in_files(each)) for x, each in inner.items() if each is not None)
        return {name: each for name, each in pairs if name != "id" and each not in ({}, [])}
    return [*map(_as_in_files, inner)] if isinstance(inner, list) else as_text(inner)


_Inner = Annotated[dict[str, Any], AfterValidator(_as_in_files)]


class RecognitionRule(Model):
    """How a charge's revenue is recognized. The tenant's listing types the inner rules."""

    name: Annotated[Name, at_most(50)]
    description: Annotated[Text, at_most(500)] | None = None
    active: Flag | None = None
    recognition_model: Annotated[Name, OneOf(*_MODELS)] | None = None
    rounding_rule: Name | None = None
    transaction_date_rule: Name | None = None
    ap_closed_distribution_rule: Name | None = None
    invoice_item_transaction_rule: _Inner | None = None
    invoice_item_adjustment_transaction_rule: _Inner | None = None
    credit_memo_transaction_rules: list[_Inner] | None = None
    debit_memo_transaction_rules: list[_Inner] | None = None


def _rules(change: Change, scene: Scene) -> Iterator[Diagnostic]:
    declaration, kind = change.declaration, cast(Switched, change.declaration.kind)
    model = declaration.value.get("recognitionModel")
    is_new = not change.live or change.live.value.get("recognitionModel") != model
    if model and is_new and kind.switch(_MODELS[model], scene) is False:
        yield declaration.error(
            ("recognitionModel",),
            f"The recognition model {model} is switched off in the tenant.",
            f"Declare {kind.page}: {{{_MODELS[model]}: true}}, under policy: upsert.",
        )


class Rules(Switched):
    def value_of(self, row: Row) -> Value:
        inner = _as_in_files(tidied({name: row.get(name) for name in _INNER}))
        return super().value_of(row | dict.fromkeys(_INNER)) | cast(Value, inner)

    def create_body(self, value: Value, snapshot: Snapshot) -> Value:
        """With `active`, so that the update after the create is seldom needed."""
        return {**value, "active": value.get("active", True)}

    def body(self, change: Change, snapshot: Snapshot) -> Value:
        body = super().body(change, snapshot)
        schema = self.schema("PUT" if change.live else "POST", body, snapshot)
        written = {str(each.path[0]) for each in change.diff} if change.live else set(body)
        for name, field in schema.fields.items() if schema else ():
            if name in written and name in _INNER:
                with suppress(Invalid):  # the plan reports it
                    body[name] = typed(tidied(body[name]), field)
        return body

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        """Only a call of its own is known to switch a rule on or off."""
        for change in changes:
            edits = [each for each in change.diff if each.path != ("active",)]
            (request,) = super().updates([change._replace(diff=edits)], scene)
            if edits:
                yield request._replace(is_last=len(edits) == len(change.diff))
            if len(edits) < len(change.diff):
                state = {"active": change.declaration.value["active"]}
                yield request._replace(path=f"{request.path}/activation", body=state)


KIND = Rules(
    key="revenueRecognitionRules",
    noun="revenue recognition rule",
    path="/revenue-recognition-rules",
    model=RecognitionRule,
    envelope="revenueRecognitionRuleDtos",
    can_rename=True,
    required=("recognitionModel",),
    set_after_create=frozenset({"active"}),
    clearable=("description",),
    rules=_rules,
)
