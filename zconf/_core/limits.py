"""Bounds on input, set well above real use. docs/files.md lists them."""

FILE_BYTES = 10 * 2**20
NESTING_DEPTH = 32
OBJECTS = 25_000
VALUES = 650_000  # keys and values in one environment, with aliases and variables expanded
ERRORS = 2_000
EXTENDS_DEPTH = 16
REPLY_BYTES = 32 * 2**20  # after decompression
SAVED_PLAN_BYTES = 128 * 2**20
