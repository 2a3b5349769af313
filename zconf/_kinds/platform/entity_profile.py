"""The tenant's own address and banner."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from zconf._kinds.contract.objects import Declaration
from zconf._kinds.contract.reader import Reader
from zconf._kinds.shapes.page import LivePage, Page, switches, texts
from zconf._kinds.shapes.values import without

_BANNER = "displayEnvironmentBanner"
_OLDER_BANNER = "displayBanner"  # what older releases call it, though only in a write
_PERSONAL = texts("address1 address2 city state postalCode country email")


class EntityProfile(Page):
    is_in_all = False
    is_local = True

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LivePage:
        page = super().read(reader, declarations)
        if older := page.put.fields.get(_OLDER_BANNER):
            fields = without(page.put.fields, [_OLDER_BANNER]) | {_BANNER: older}
            page.put, page.sent_as = replace(page.put, fields=fields), {_BANNER: _OLDER_BANNER}
        return page

    def is_implied(self, field: str, value: Any) -> bool:
        """An export adds no personal data to the files."""
        return field in _PERSONAL


KIND = EntityProfile(
    key="entityProfileInfo",
    path="/entity-profile-info",
    known={**_PERSONAL, **texts("locale bannerLabel bannerColor"), **switches(_BANNER)},
    is_whole=True,
)
