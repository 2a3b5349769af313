"""Dates as people and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import date
from typing import Literal

DayOrder = Literal["day-first", "month-first"]

# In English, French, German, Spanish, Portuguese, Italian and Dutch.
_MONTHS = (
    "january janvier januar jänner enero janeiro gennaio januari",
    "february février fevrier februar febrero fevereiro febbraio februari",
    "march mars märz maerz mrz marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august août aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december décembre decembre dezember diciembre dezembro dicembre",
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MIDNIGHT = r"(?:t|,? )(?:00?:00(?::00(?:\.0+)?)?|12:00(?::00)? ?am) ?(?:z|utc|gmt|[+-][0-9:]+)?$"
_FILLER = r"(?<=[0-9])(?:st|nd|rd|th|er|º)\b|\b(?:of|de)\b|[-/.,年月日년월일]"


def _month(word: str) -> str:
    """The number of the only month that starts with `word`; otherwise the word."""
    found = [
        str(number)
        for number, names in enumerate(_MONTHS, 1)
        if len(word) > 2 and f" {word}" in f" {names}"
    ]
    return found[0] if len(found) == 1 else word


def _layouts(parts: list[str], order: DayOrder | None) -> list[tuple[str, str, str]]:
    """Each way to take three parts as a year, a month and a day."""
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        return [(first, _month(second), third)]
    layouts = {
        "day-first": (third, _month(second), first),
        "month-first": (third, _month(first), second),
    }
    return [layouts[order]] if order and (first + second).isdigit() else [*layouts.values()]


def readings(text: str, order: DayOrder | None = None) -> list[date] | None:
    """Every day that `text` could mean, or None if it is not written as a date.

    `order` settles a date such as 01/02/2026. A time is only taken if it is midnight.
    """
    text = re.sub(_MIDNIGHT, "", " ".join(text[:100].lower().split()))
    text = re.sub(r"^((?:19|2[01])[0-9]{2})([0-9]{2})([0-9]{2})$", r"\1 \2 \3", text)
    parts = re.findall(r"[0-9]+|[^\W\d]+|\S", re.sub(_FILLER, " ", text))
    weekday = parts.pop(0) if len(parts) == 4 and len(parts[0]) > 2 else ""
    if len(parts) != 3 or not any(name.startswith(weekday) for name in _WEEKDAYS):
        return None
    layouts = [
        each
        for each in _layouts(parts, order)
        if re.fullmatch("[0-9]{4} [0-9]{1,2} [0-9]{1,2}", " ".join(each))
    ]
    days = set()
    for layout in layouts:
        with suppress(ValueError):
            days.add(date(*map(int, layout)))
    on_weekday = (day for day in days if _WEEKDAYS[day.weekday()].startswith(weekday))
    return sorted(on_weekday) if layouts else None
