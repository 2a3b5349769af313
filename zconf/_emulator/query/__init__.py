"""Object Query."""

from .routes import ROUTES

__all__ = ["ROUTES"]
