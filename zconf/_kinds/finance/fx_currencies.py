"""Foreign currency conversion."""

from collections.abc import Iterator, Sequence

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.shapes.page import Page, switches, texts, untyped, whole
from zconf._kinds.shapes.values import without

_ASSERTED = texts("homeCurrencyCode reportingCurrencyCode")  # each can be set only once


class Conversion(Page):
    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        for change in changes:
            for path, held, wanted in change.diff:
                if path[0] in _ASSERTED:
                    yield change.declaration.error(
                        path,
                        f"{path[0]} is {held or 'unset'} in the tenant, not {wanted}.",
                        "It can be set only once, so zconf never writes it. "
                        + ("Declare the tenant's." if held else "Set it in Zuora."),
                    )

    def comparable(self, portable: Value) -> Value:
        return without(portable, _ASSERTED)

    def offered(self, portable: Value, declared: Declaration | None) -> Value:
        return self.comparable(portable)


KIND = Conversion(
    key="fxCurrencies",
    path="/fx-currencies",
    known={
        **_ASSERTED,
        **switches("customRateEnabled exportEnabled useInverseRate"),
        **untyped("rateDateType rateSetName roundingMode"),
        "rateOffset": whole(0, 2),
        "dayOfMonth": whole(1, 31),
    },
    is_whole=True,
)
