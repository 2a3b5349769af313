"""Numbers as people and spreadsheets write them."""

import re
from decimal import Decimal
from typing import NamedTuple

from zconf._kinds.contract.amounts import SIGN

_GAP = "[ \u00a0\u2009\u202f'\u2019]"
_MINUSES = "-\u2212\u2013"
_MINUS = re.escape(_MINUSES)
_PARTS = re.compile(
    rf"(?P<before>[(+{_MINUS}\s]*(?P<first>{SIGN})?[(+{_MINUS}\s]*)"
    rf"(?P<digits>[.,]?[0-9](?:(?:[0-9.,]|{_GAP})*[0-9])?)(?P<power>[eE]-[0-9]{{1,2}})?"
    rf"(?P<after>[){_MINUS}\s]*(?:(?P<percent>%)|(?P<last>{SIGN}))?[){_MINUS}\s]*)"
)
_AROUND = re.compile(rf"[()+{_MINUS}]")
_SIGNS = {"": "", "+": "", "()": "-"} | dict.fromkeys(_MINUSES, "-")
_NOISE = 1e-9
_EXACT_DIGITS = 15  # all that a spreadsheet keeps


def _layout(mark: str, other: str) -> re.Pattern[str]:
    # In threes, or the Indian way.
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{other}]|{_GAP})(?:[0-9]{{2,3}}(?P=gap))*[0-9]{{3}}"
    return re.compile(rf"(?P<whole>[0-9]*|{grouped})(?:[{mark}](?P<fraction>[0-9]+))?")


_LAYOUTS = {".": _layout(".", ","), ",": _layout(",", ".")}


class Written(NamedTuple):
    readings: dict[str, Decimal]  # by each decimal mark that it could have
    sign: str = ""  # of a currency
    is_percent: bool = False


def written(text: str) -> Written:
    parts = _PARTS.fullmatch(text) if len(text) < 100 else None
    if not parts or (parts["first"] and (parts["last"] or parts["percent"])):
        return Written({})
    minus = _SIGNS.get("".join(_AROUND.findall(parts["before"] + parts["after"])))
    readings = {}
    for mark, layout in _LAYOUTS.items():
        if minus is not None and (found := layout.fullmatch(parts["digits"])):
            whole = found["whole"].replace(found["gap"] or " ", "")
            digits = f"{whole or 0}.{found['fraction'] or ''}"
            value = Decimal(minus + digits + (parts["power"] or ""))
            is_float = len(found["fraction"] or "") > 8 and len(digits) > _EXACT_DIGITS
            readings[mark] = without_noise(float(value)) if is_float else value
    return Written(readings, parts["first"] or parts["last"] or "", bool(parts["percent"]))


def without_noise(number: float) -> Decimal:
    """What binary arithmetic leaves far behind the point is no part of the number."""
    near = round(number, 4)
    return Decimal(f"{near if abs(number - near) < _NOISE else number:z.{_EXACT_DIGITS}g}")
