"""Invoice groups: the fields by which charges are split across invoices."""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Annotated, Any, ClassVar, Self, cast

from pydantic import Field, model_validator

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed, quoted, suggestion
from zconf._core.tree import Origin, Step
from zconf._kinds.contract.capabilities import Wrapped
from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.fields import Invalid, Model, Name
from zconf._kinds.contract.limits import OneOf, at_most, made_of
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.shapes import custom_fields
from zconf._kinds.shapes.collection import Collection, LiveCollection
from zconf._kinds.shapes.custom_fields import CustomFields

_LISTS = {
    "subscriptionGroup": ("Subscription", "RatePlanCharge"),
    "orderLineItemGroup": ("OrderLineItem",),
}
_DOCUMENTED_FIELDS = {
    "Subscription": ("Name", "SoldToContactId"),
    "RatePlanCharge": ("ChargeType",),
    "OrderLineItem": ("ItemNumber", "SoldTo"),
}


class GroupingField(Model):
    object_type: Annotated[Name, OneOf(*_DOCUMENTED_FIELDS)]
    field: Annotated[
        Name,
        made_of("A-Za-z0-9_.", "Use the field's API name, like Region__c."),
        custom_fields.field_of("objectType"),
    ]


class Meta(Model):
    """Order matters: the fields' values are joined into the grouping key."""

    subscription_group: list[GroupingField] | None = None
    order_line_item_group: list[GroupingField] | None = None

    @model_validator(mode="after")
    def _groups_by_something(self) -> Self:
        if not (self.subscription_group or self.order_line_item_group):
            raise Invalid("groups by nothing", f"List a field under {listed(_LISTS, 'or')}.")
        return self


class InvoiceGroup(Model):
    """The fields by which charges are split across invoices."""

    name: Annotated[
        Name, made_of(r"\w ().&-", "Use letters, digits, spaces and - _ ( ) . &"), at_most(254)
    ]
    meta: Meta = Field(description="One value: Zuora replaces it whole.")


class LiveGroups(LiveCollection):
    custom_fields: CustomFields


def _entries(value: Value) -> Iterator[tuple[tuple[Step, ...], str, str]]:
    for key, entries in value["meta"].items():
        for index, entry in enumerate(entries):
            yield ("meta", key, index), entry["objectType"], entry["field"]


class InvoiceGroups(Collection, Wrapped):
    snapshot_type = LiveGroups
    explanations: ClassVar = {
        "draft": "Zuora allows no change to invoice groups while the tenant has a draft invoice, "
        "credit memo or debit memo. Post or cancel the drafts, then apply again."
    }

    def unwrap(self, document: Origin, kinds: Container[str], found: list[Diagnostic]) -> None:
        top = document.node
        if "meta" in top and self.key not in top:
            document.enlist([key for key in ("name", "meta") if key in top], self.key)

    def wrapper_schema(self, one_object: dict[str, Any]) -> dict[str, Any]:
        return dict(one_object["properties"])

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        for declaration in declarations:
            for path, object_type, field in _entries(declaration.value):
                known = _DOCUMENTED_FIELDS[object_type]
                if object_type not in _LISTS[str(path[1])]:
                    yield declaration.warning(
                        (*path, "objectType"),
                        f"Zuora documents no {object_type} field under {path[1]}.",
                        "Move the entry to the other list.",
                    )
                if field not in known and not field.endswith(custom_fields.SUFFIX):
                    yield declaration.warning(
                        (*path, "field"),
                        f"{quoted(field)} is not a documented grouping field of {object_type}; "
                        "it is sent as written.",
                        suggestion(
                            field, known, f"Documented: {listed([*known, 'any __c field'])}."
                        ),
                    )

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        return (self.path, custom_fields.PATH) if _custom(declarations) else (self.path,)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveGroups:
        groups = cast(LiveGroups, super().read(reader, declarations))
        groups.custom_fields = CustomFields(reader if _custom(declarations or ()) else None)
        return groups

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        groups = cast(LiveGroups, scene.live[self.key])
        names, defined = list(groups.by_name), groups.custom_fields.after(scene)
        for change in changes:
            declaration = change.declaration
            if change.action == "create":
                if names:
                    yield declaration.warning(
                        ("name",),
                        f"The {declaration} would be a second one, beside {quoted(names[0])}. "
                        "Zuora documents a limit of one.",
                        "If Zuora refuses it, declare it under that name with policy: upsert.",
                    )
                names.append(declaration.name)
            for path, object_type, field in _entries(declaration.value):
                if change.action != "none" and field.endswith(custom_fields.SUFFIX):
                    doubt = defined.doubt(object_type, field)
                    yield from [declaration.warning((*path, "field"), *doubt)] if doubt else ()

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        new = (change.declaration for change in changes if change.action == "create")
        return {each.name: Preview([*_groupings(each.value)]) for each in new}


def _groupings(value: Value) -> Iterator[tuple[str, str]]:
    for key, entries in value["meta"].items():
        if entries:
            yield key, ", ".join(f"{each['objectType']}.{each['field']}" for each in entries)


def _custom(declarations: Iterable[Declaration]) -> bool:
    fields = (field for each in declarations for _, _, field in _entries(each.value))
    return any(field.endswith(custom_fields.SUFFIX) for field in fields)


KIND = InvoiceGroups(
    key="invoiceGroups",
    noun="invoice group",
    path="/invoice-groups",
    model=InvoiceGroup,
    is_listed=False,
    whole=("meta",),
)
