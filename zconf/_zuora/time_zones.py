"""Reading a tenant's `timeZone`, whose format Zuora does not document."""

import re
from contextlib import suppress
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

# Zuora's short names, as Java defines them. EST, HST and MST are zones in their own right.
_SHORT_NAMES = {
    "ACT": "Australia/Darwin",
    "AET": "Australia/Sydney",
    "AGT": "America/Argentina/Buenos_Aires",
    "ART": "Africa/Cairo",
    "AST": "America/Anchorage",
    "BET": "America/Sao_Paulo",
    "BST": "Asia/Dhaka",
    "CAT": "Africa/Harare",
    "CNT": "America/St_Johns",
    "CST": "America/Chicago",
    "CTT": "Asia/Shanghai",
    "EAT": "Africa/Addis_Ababa",
    "ECT": "Europe/Paris",
    "IET": "America/Indiana/Indianapolis",
    "IST": "Asia/Kolkata",
    "JST": "Asia/Tokyo",
    "MIT": "Pacific/Apia",
    "NET": "Asia/Yerevan",
    "NST": "Pacific/Auckland",
    "PLT": "Asia/Karachi",
    "PNT": "America/Phoenix",
    "PRT": "America/Puerto_Rico",
    "PST": "America/Los_Angeles",
    "SST": "Pacific/Guadalcanal",
    "VST": "Asia/Ho_Chi_Minh",
}
_OFFSET = r"(?:^|GMT|UTC) ?([+-])([01]?[0-9])(?::?([0-5][0-9]))?(?![0-9])"


def zone_named(text: str) -> tzinfo | None:
    """From a name, an offset, or a label with both, such as "(GMT-05:00) America/New_York".

    The name wins, since it knows of summer time.
    """
    bare = re.sub(r"\(.*?\)", "", text).strip()
    names = (_SHORT_NAMES.get(text, text), bare.replace(", ", "/").replace(" ", "_"))
    for name in (*names, *re.findall(r"\w+/[\w/+-]+", text)):
        with suppress(KeyError, ValueError, OSError):
            return ZoneInfo(name)
    if offset := re.search(_OFFSET, text):
        sign, hours, minutes = offset.groups("0")
        return timezone(timedelta(hours=int(sign + hours), minutes=int(sign + minutes)))
    return None
