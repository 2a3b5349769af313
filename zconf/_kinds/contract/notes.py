"""What a table must know of a field beyond its type: `Annotated[Number, Note.FRACTION]`."""

from enum import Enum, auto


class Note(Enum):
    FRACTION = auto()  # 19% is 0.19 here; elsewhere a percentage is refused
    DISTINCT = auto()  # a list that is no list of items: rows that repeat an entry give it once
    PER_ITEM = auto()  # an item's field, which a header means before its owner's of the same name
