"""Delivering each create once, sending updates, reading back."""
