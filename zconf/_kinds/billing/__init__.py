"""Zuora's Billing settings."""
