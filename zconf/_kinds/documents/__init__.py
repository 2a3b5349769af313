"""Billing documents: money, so created exactly once and never changed."""
