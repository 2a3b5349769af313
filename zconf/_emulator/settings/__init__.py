"""The Settings API."""

from . import batch, listing
from .registry import PAGES, SEEDS, SETTING_ROUTES

ROUTES = (*SETTING_ROUTES, batch.ROUTE, listing.ROUTE)

__all__ = ["PAGES", "ROUTES", "SEEDS"]
