from typing import Annotated

from zconf._kinds.contract.fields import Flag, Model, Name, Text, Whole
from zconf._kinds.contract.limits import OneOf, at_least, at_most
from zconf._kinds.shapes.collection import Collection


class UnitOfMeasure(Model):
    """A unit that quantities are counted in."""

    name: Annotated[Name, at_most(50)]
    display_as: Annotated[Name, at_most(50)] | None = None
    usage_log_file_label: Annotated[Text, at_most(50)] | None = None
    precision: Annotated[Whole, at_least(0)] | None = None
    rounding_mode: Annotated[Name, OneOf("Up", "Down")] | None = None
    active: Flag | None = None


KIND = Collection(
    key="unitsOfMeasure",
    noun="unit of measure",
    plural="units of measure",
    path="/units-of-measure",
    model=UnitOfMeasure,
    can_rename=True,
    envelope="unitsOfMeasure",
    on_create={"active": True},
    fixed=("precision",),
    clearable=("usageLogFileLabel",),
)
