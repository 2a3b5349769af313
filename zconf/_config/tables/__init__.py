"""Spreadsheets that a declarations file names, read into ordinary declarations."""
