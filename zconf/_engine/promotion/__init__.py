"""Surveying tenants, comparing them, and writing what they hold into files."""
