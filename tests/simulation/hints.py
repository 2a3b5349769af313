"""Doing what zconf says, to the letter and with no second thought."""

import re
from collections.abc import Callable
from typing import NamedTuple


class Hint(NamedTuple):
    pattern: str  # sought in an error's message and hint, joined by a space
    follow: Callable  # (world, the intent at the error's place, the match); False if it cannot

    def match(self, error):
        return re.search(self.pattern, f"{error['message']} {error.get('hint') or ''}")


def add_to_the_selection(world, _intent, match):
    world.job.only.append(match[1])


HINTS = [Hint(r"Add (\w+) to --only", add_to_the_selection)]
