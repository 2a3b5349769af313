"""Zuora's Payments settings."""
