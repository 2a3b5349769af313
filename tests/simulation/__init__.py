"""Seeded schedules of faults against the real engine and the emulator, on a virtual clock."""
