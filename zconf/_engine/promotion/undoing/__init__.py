"""Putting back what an apply changed."""
