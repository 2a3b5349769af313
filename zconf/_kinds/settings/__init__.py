"""Kinds that live in Zuora's Settings API."""
