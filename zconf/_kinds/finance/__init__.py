"""Zuora's Finance settings."""
