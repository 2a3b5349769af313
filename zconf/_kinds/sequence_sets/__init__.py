"""Sequence sets: the prefixes and counters from which documents take their numbers."""
