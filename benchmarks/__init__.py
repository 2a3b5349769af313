"""Whole zconf processes against the emulator on loopback, beside their peers."""
