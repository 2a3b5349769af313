"""What goes wrong with the emulator itself, and the failures that it answers with."""

from enum import IntEnum


class EmulatorError(Exception):
    """The emulator cannot start: its database is unusable or its port is taken."""


class Refusal(Exception):
    """A failure to send as the reply.

    A numeric code gives v1's `reasons` shape; a name such as INVALID_USER_INPUT gives the
    Settings API's shape.
    """

    def __init__(self, status: int, code: int | str, message: str) -> None:
        super().__init__(status, code, message)
        self.status = status
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class GatewayRefusal(Refusal):
    """A failure in front of the API: its status and shape are the same in every version."""

    def __init__(self, status: int, message: str, code: int | str = "") -> None:
        super().__init__(status, code, message)


class WordedRefusal(Refusal):
    """A failure under /events or /notifications: `reasons`, with a word for a code."""


class Category(IntEnum):
    """The last two digits of a v1 error code."""

    PERMISSION = 10
    INVALID_VALUE = 20
    UNKNOWN_FIELD = 21
    MISSING_FIELD = 22
    MISSING_PARAMETER = 23
    INVALID_PARAMETER = 27
    RULE = 30
    NOT_FOUND = 40
    UNSUPPORTED = 45
    INTERNAL = 60
    MALFORMED = 90


_UNSPECIFIED_RESOURCE = 50000000
_STATUSES = {
    Category.PERMISSION: 403,
    Category.NOT_FOUND: 404,
    Category.UNSUPPORTED: 405,
    Category.INTERNAL: 500,
}


def refuse(category: Category, message: str) -> Refusal:
    return Refusal(_STATUSES.get(category, 400), _UNSPECIFIED_RESOURCE + category, message)


def not_found(key: str) -> Refusal:
    return refuse(Category.NOT_FOUND, f"Cannot find entity by key: '{key}'.")


def missing_endpoint(path: str) -> Refusal:
    """Carries the code of a missing object, as Zuora's does: only the message tells them apart."""
    return refuse(Category.NOT_FOUND, f"The endpoint {path} does not exist.")


def bad_request(message: str) -> Refusal:
    return GatewayRefusal(400, message, "BadRequest")


def no_route() -> Refusal:
    return GatewayRefusal(404, "no Route matched with those values")


def invalid_setting(message: str) -> Refusal:
    return Refusal(400, "INVALID_USER_INPUT", message)


def setting_not_found(key: str) -> Refusal:
    return Refusal(404, "NOT_FOUND", f"No setting has the key '{key}'.")
