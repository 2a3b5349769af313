"""Every setting that the emulator has."""

from . import (
    audit_trail,
    billing,
    currencies,
    custom_fields,
    custom_objects,
    entity_profile,
    finance,
    invoice_groups,
    named,
    pages,
    reusable_blocks,
    revenue,
    tax,
    tax_rates,
    templates,
    value_lists,
)
from .collection import Collection
from .page import Page
from .setting import Setting

SETTINGS: tuple[Setting, ...] = (
    entity_profile.SETTING,
    audit_trail.SETTING,
    custom_fields.SETTING,
    custom_objects.SETTING,
    invoice_groups.SETTING,
    reusable_blocks.SETTING,
    tax_rates.RATE_PERIODS,
    *named.SETTINGS,
    *pages.SETTINGS,
    *billing.SETTINGS,
    *currencies.SETTINGS,
    *finance.SETTINGS,
    *revenue.SETTINGS,
    *tax.SETTINGS,
    *templates.SETTINGS,
    *value_lists.SETTINGS,
)

ROUTES = tuple(route for setting in SETTINGS for route in setting.routes())
PAGES = {setting.path: setting for setting in SETTINGS if isinstance(setting, Page)}
COLLECTIONS = {each.table.name: each for each in SETTINGS if isinstance(each, Collection)}
