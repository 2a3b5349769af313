from typing import Annotated

from zconf._kinds.contract.fields import Model, Name
from zconf._kinds.contract.limits import at_most, matching
from zconf._kinds.shapes.rows import Rows


class BatchAlias(Model):
    """The name that Zuora's screens show for a batch of accounts."""

    batch: Annotated[Name, matching("Batch[1-9][0-9]{0,2}", "Name the batch, like Batch7.")]
    display_name: Annotated[Name, at_most(50)]


KIND = Rows(
    key="batchAliases",
    noun="batch alias",
    plural="batch aliases",
    path="/batch-aliases",
    envelope="aliases",
    model=BatchAlias,
    identity=("batch",),
)
