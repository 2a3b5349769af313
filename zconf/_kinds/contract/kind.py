"""What a kind is called. What it can do is in `capabilities`."""

from collections.abc import Mapping
from typing import Any

from zconf._core.text import quoted


class Kind:
    key: str  # as in files: "sequenceSets"
    noun: str  # as in sentences: "sequence set"
    plural: str = ""  # unless an s makes it
    identity: tuple[str, ...] = ("name",)  # none: the tenant has exactly one

    @property
    def nouns(self) -> str:
        return self.plural or (f"{self.noun}s" if self.identity else self.noun)

    def title(self, name: str) -> str:
        return f"{self.noun} {quoted(name)}" if self.identity else self.noun

    def identify(self, value: Mapping[str, Any]) -> str | None:
        """An object's name, from a value that may not be valid."""
        parts = [value.get(key) for key in self.identity]
        if not all(part and isinstance(part, str) for part in parts):
            return None
        return "/".join(map(str, parts)) or self.key
