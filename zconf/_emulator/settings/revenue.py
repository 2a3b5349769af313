"""Revenue recognition: its models, rules, codes and event types."""

from functools import partial

from ..calls import Call
from ..errors import invalid_setting
from ..exact_json import Document
from ..schema import ANY_OBJECT, BOOLEAN, TEXT, Schema, array, closed, faults, one_of, text
from ..store import Store, derived_id
from .collection import Collection
from .named import in_use
from .page import Page, switches
from .setting import OFF_BY_DEFAULT, Operation

_MODEL_SWITCHES = {
    "UponInvoicing": "fullRecognitionUponInvoicing",
    "Daily": "dailyRecognitionOverTime",
    "Monthly": "monthlyRecognitionOverTime",
    "SpecificDate": "fullRecognitionOnASpecificDate",
    "Manually": "manualRecognition",
    "Unlimited": "unlimitedRecognition",
}
MODELS = Page(
    key="AllRevenueRecognitionModels",
    path="/revenue-recognition-models",
    description="Models that revenue rules may use",
    fields={name: (BOOLEAN, model != "Monthly") for model, name in _MODEL_SWITCHES.items()},
)
CODE_STATUS = Page(
    key="RevenueRecognitionCodeStatus",
    path="/revenue-recognition-code-status",
    description="Whether charges have revenue recognition codes",
    fields=switches(True, "enabled"),
    whole=True,
)


def has_model(store: Store, model: str) -> bool:
    return bool(MODELS.values(store)[_MODEL_SWITCHES[model]])


def _has_codes(store: Store) -> bool:
    return bool(CODE_STATUS.values(store)["enabled"])


def _keep_if_on_a_charge(collection: Collection, call: Call, before: Document | None) -> None:
    name = before and before[collection.identity[0]]
    if name and call.store.note(in_use(collection, name)):
        raise invalid_setting(f"'{name}' is attached to a charge, so it cannot be changed.")


def _code(call: Call, before: Document | None, _after: Document | None) -> None:
    if not _has_codes(call.store):
        raise invalid_setting("Revenue recognition codes are not enabled.")
    _keep_if_on_a_charge(CODES, call, before)


CODES = Collection(
    key="RevenueRecognitionCode",
    list_key="AllRevenueRecognitionCodes",
    path="/revenue-recognition-codes",
    description="Revenue recognition codes",
    fields={"code": text(70, 1), "active": BOOLEAN},
    required=("code",),
    initial={"active": True},
    identity=("code",),
    envelope="codes",
    beside={"enabled": (BOOLEAN, _has_codes)},
    rule=_code,
)

EVENT_TYPES = Collection(
    key="RevenueEventType",
    list_key="AllRevenueEventTypes",
    path="/revenue-event-types",
    description="Types of revenue event",
    fields={
        "label": text(50, 1),
        "systemId": {**text(60), "default": ""},
        "active": OFF_BY_DEFAULT,
    },
    required=("label",),
    identity=("systemId",),
    deletable=False,
    seeds=[
        {"label": label, "systemId": f"{label.replace(' ', '')}__z", "active": True}
        for label in ("Invoice Posted", "Invoice Canceled", "Revenue Distributed")
    ],
)

_INNER = ("invoiceItemTransactionRule", "invoiceItemAdjustmentTransactionRule")
_INNER_LISTS = ("creditMemoTransactionRules", "debitMemoTransactionRules")
_UNIT = one_of("Days", "Months", "Years")
_TRANSACTION_RULE: Schema = {
    **ANY_OBJECT,
    "title": "RevenueTransactionRule",
    "properties": {
        **dict.fromkeys(("id", "termStartField", "termEndField"), TEXT),
        **{f"term{end}NumberOfFixedPeriod": {"type": "integer"} for end in ("Start", "End")},
        **{f"term{end}UnitOfFixedPeriod": _UNIT for end in ("Start", "End")},
        "allocationPolicy": one_of("EvenByDay", "Manually", "FrontLoad", "BackLoad", "Proration"),
        "usedTheSameTransactionRuleAsInvoiceItem": BOOLEAN,
    },
}


def _with_inner_ids(_store: Store, rule: Document) -> Document:
    own_id = partial(derived_id, rule["id"])
    shown = rule | {name: {**rule.get(name, {}), "id": own_id(name)} for name in _INNER}
    for name in _INNER_LISTS:
        shown[name] = [each | {"id": own_id(name, n)} for n, each in enumerate(rule.get(name, ()))]
    return shown


def _inner_ids(rule: Document) -> set[str]:
    inner = [rule.get(name, {}) for name in _INNER]
    inner += [each for name in _INNER_LISTS for each in rule.get(name, ())]
    return {str(each["id"]) for each in inner if "id" in each}


def _rule(call: Call, before: Document | None, rule: Document | None) -> None:
    _keep_if_on_a_charge(RULES, call, before)
    if rule is None:
        return
    if not has_model(call.store, rule["recognitionModel"]):
        raise invalid_setting(f"The recognition model {rule['recognitionModel']} is not enabled.")
    for name in _INNER:
        for _, message in faults(_TRANSACTION_RULE, rule.get(name, {}), name):
            raise invalid_setting(message)
    own = _inner_ids(_with_inner_ids(call.store, before)) if before else set()
    if foreign := _inner_ids(rule) - own:
        raise invalid_setting(f"The rule has no transaction rule with the id '{min(foreign)}'.")
    # A PUT can switch a rule off. Only /activation is known to switch one on.
    if before and not before["active"]:
        rule["active"] = False


def _activate(call: Call, id: str) -> Document:
    rule, active = RULES.stored(call.store, id), call.body.get("active", False)
    if not active:
        _keep_if_on_a_charge(RULES, call, rule)
    call.store.update(RULES.table, rule | {"active": active})
    return {"active": active}


_ACTIVATION = closed({"active": OFF_BY_DEFAULT}, title="RevenueRecognitionRuleActivationStatus")
RULES = Collection(
    key="RevenueRecognitionRule",
    list_key="AllRevenueRecognitionRules",
    path="/revenue-recognition-rules",
    description="How the revenue of a charge is recognized",
    fields={
        "name": text(50, 1),
        "description": text(500),
        "active": OFF_BY_DEFAULT,
        "recognitionModel": one_of(*_MODEL_SWITCHES),
        "roundingRule": one_of("RoundLast", "RoundTrailing"),
        "transactionDateRule": one_of("RecognizeWithoutImpact", "AccumulateToTransactionDate"),
        "apClosedDistributionRule": one_of("MergeToNextOpen"),
        # Zuora's listing has the fields of these objects under `items`.
        **{name: {**ANY_OBJECT, "items": _TRANSACTION_RULE} for name in _INNER},
        **dict.fromkeys(_INNER_LISTS, array(_TRANSACTION_RULE)),
    },
    required=("name", "recognitionModel"),
    initial={
        "roundingRule": "RoundTrailing",
        "transactionDateRule": "RecognizeWithoutImpact",
        "apClosedDistributionRule": "MergeToNextOpen",
    },
    most=200,
    envelope="revenueRecognitionRuleDtos",
    view=_with_inner_ids,
    rule=_rule,
    more=(
        Operation(
            "PUT", "/<id>/activation", _activate, _ACTIVATION, _ACTIVATION, _ACTIVATION["title"]
        ),
    ),
    seeds=(
        {"name": "Recognize upon invoicing", "recognitionModel": "UponInvoicing", "active": True},
        {"name": "Recognize daily over time", "recognitionModel": "Daily", "active": True},
    ),
)

SETTINGS = (MODELS, CODE_STATUS, CODES, EVENT_TYPES, RULES)
