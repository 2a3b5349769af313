"""Every setting that the emulator has."""

from . import custom_fields, entity_profile, invoice_groups, named, pages
from .setting import Setting
from .shapes import Collection, Page

SETTINGS: tuple[Setting, ...] = (
    entity_profile.SETTING,
    custom_fields.SETTING,
    invoice_groups.SETTING,
    *named.SETTINGS,
    *pages.SETTINGS,
)

ROUTES = tuple(route for setting in SETTINGS for route in setting.routes())
PAGES = {setting.path: setting for setting in SETTINGS if isinstance(setting, Page)}
COLLECTIONS = {each.table.name: each for each in SETTINGS if isinstance(each, Collection)}
