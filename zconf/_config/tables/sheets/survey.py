"""What calamine does not tell of a sheet.

It reads an error or an uncalculated formula as an empty cell or a zero, drops formats and hidden
rows, and allocates the whole rectangle around the cells. So each format is surveyed first.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from zconf._config.tables.sheets.sheet import Broken, Formatted, Span
from zconf._kinds.contract.amounts import SIGN

_BUILT_IN = {9: "0%", 10: "0.00%"}  # the others say nothing that matters here
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_CURRENCY = re.compile(r"\[\$([^\]-]+)")
_SIGN = re.compile(rf"(?<![^\W\d])(?:{SIGN})(?![^\W\d])|[\u20a0-\u20bf]")
_PLAIN = re.compile(r"(?i:general)|[0#?,.%@()\s]|[Ee][+-]")


@dataclass
class Survey:
    height: int = 0  # of the rectangle from A1 to the last cell that holds something
    width: int = 0
    characters: int = 0  # of text that the file holds once and many cells repeat
    broken: dict[tuple[int, int], Broken] = field(default_factory=dict)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)  # only the telling ones
    shown: dict[tuple[int, int], str] = field(default_factory=dict)  # where the file has it
    hidden: list[int] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1


def telling_format(number: int, codes: dict[int, str]) -> str:
    """Excel's format with this number, or nothing if the value says it all."""
    code = codes.get(number) or _BUILT_IN.get(number, "")
    is_date = re.search("[dmyhs]", _LITERAL.sub("", code).lower())
    return code if not is_date and any(formatted(1, code)[1:]) else ""


def formatted(value: float, code: str) -> Formatted:
    zeros, is_percent, sign, affix = _meaning(code)
    is_padded = zeros > 1 and value >= 0 and value == int(value)
    shown = f"{int(value):0{zeros}}" if is_padded else ""
    return Formatted(value, shown, is_percent, sign, affix)


@lru_cache(maxsize=1024)
def _meaning(code: str) -> tuple[int, bool, str, str]:
    positive = code.partition(";")[0]
    bare = _LITERAL.sub("", positive)
    added = "".join(map("".join, _LITERAL.findall(positive))) + _PLAIN.sub("", bare)
    named = "".join(_CURRENCY.findall(positive))  # surely a currency, even if an unknown one
    zeros = len(bare) if set(bare) == {"0"} and not (named or added.strip()) else 0
    sign = _SIGN.search(named or added)
    return zeros, "%" in bare, sign[0] if sign else "", _SIGN.sub("", added, 1).strip()
