"""Selecting, planning, approving and saving."""
