"""The ways that Zuora's undocumented points might turn out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

CLIENT_ID = "emulator"
CLIENT_SECRET = "emulator"

INVOICE_SETTLEMENT = "InvoiceSettlement"
INVOICE_GROUPS = "InvoiceGroups"
ENTITLEMENTS = "Entitlements"


@dataclass(frozen=True)
class Behaviour:
    client_id: str = CLIENT_ID
    client_secret: str = field(default=CLIENT_SECRET, repr=False)

    accept_duplicates: bool = False
    """Accept a name or document number that is taken, and more than one invoice group."""

    read_lag: float = 0
    """Seconds that a new object stays invisible to reads. Writes see it at once."""

    atomic_batches: bool = True
    """If false, sequence set and schedule batches keep the objects before a refused one."""

    settings_idempotency: bool = True
    """If false, direct POSTs under /settings ignore Idempotency-Key."""

    read_only: bool = False
    """The client's role lacks API Write Access, and so may only GET."""

    time_zone: str = "UTC"

    token_lifetime: int = 3599

    features: frozenset[str] = frozenset({INVOICE_SETTLEMENT, INVOICE_GROUPS})

    missing_settings: frozenset[str] = frozenset()
    """Settings paths that the tenant lacks, such as "/chart-of-accounts"."""

    missing_paths: frozenset[str] = frozenset()
    """Paths that neither exist nor are listed, with all below them: "/v1/describe"."""

    forbidden_paths: frozenset[str] = frozenset()
    """Paths that answer 403, with all below them: "/settings/tax-codes". They stay listed."""

    template_updates: bool = True
    """If false, as in older releases, templates have no PUT."""

    tax_engines: Mapping[str, str] = field(default_factory=dict)
    """Engines beside Zuora Tax: name -> Avalara, ConnectTaxEngine or GlobalTaxHub."""

    legacy_custom_fields: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Object -> text fields that Describe shows and the Settings API does not."""

    extra_settings_fields: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """A newer release's fields: settings path -> field -> JSON Schema."""

    before_write: Callable[[], None] | None = None
    """Runs before a POST's work, with its idempotency key marked in progress and no lock held.

    A Refusal that it raises becomes the reply. Token requests, queries and settings batches
    that only read are not writes.
    """
