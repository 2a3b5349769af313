"""What calamine does not tell of a sheet.

It reads an error or an uncalculated formula as an empty cell or a zero, drops formats and hidden
rows, and allocates the whole rectangle around the cells. So each format is surveyed first.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from zconf._config.tables.sheets.sheet import Broken, Formatted, Span

_BUILT_IN = {9: "0%", 10: "0.00%"}  # the others say nothing that matters here
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]')
_SIGN = re.compile(r"[A-Z]{0,2}\$|[£¥\u20a0-\u20bf]|\b[A-Z]{3}\b")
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
    zeros, is_percent, sign, has_affix = _meaning(code)
    is_padded = zeros > 1 and value >= 0 and value == int(value)
    shown = f"{int(value):0{zeros}}" if is_padded else ""
    return Formatted(value, shown, is_percent, sign, has_affix)


@lru_cache(maxsize=1024)
def _meaning(code: str) -> tuple[int, bool, str, bool]:
    positive = code.partition(";")[0]
    bare = _LITERAL.sub("", positive)
    added = "".join(map("".join, _LITERAL.findall(positive))) + _PLAIN.sub("", bare)
    sign = _SIGN.search(added)
    zeros = len(bare) if set(bare) == {"0"} and not added.strip() else 0
    return zeros, "%" in bare, sign[0] if sign else "", bool(added.strip())
