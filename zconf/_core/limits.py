"""Bounds on input, set well above real use. docs/files.md lists them."""

FILE_BYTES = 10 * 2**20
NESTING_DEPTH = 32
OBJECTS = 25_000
VALUES = 650_000  # keys and values in one environment, with aliases and variables expanded
TABLE_BYTES = 32 * 2**20
UNPACKED_BYTES = 256 * 2**20  # of one workbook
TABLE_ROWS = 200_000  # in one environment, empty ones aside
TABLE_CELLS = 2_500_000
ROWS_ABOVE_HEADER = 50
ERRORS = 2_000
EXTENDS_DEPTH = 16
REPLY_BYTES = 32 * 2**20  # after decompression
SAVED_PLAN_BYTES = 512 * 2**20
