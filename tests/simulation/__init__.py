"""Seeded schedules of edits and faults, run through the command line on a virtual clock.

| to add | write |
| --- | --- |
| Kinds to declare, with their own check, edits, quirks and hints | a file in `families/` |
| An edit that suits any declaration | a function in `edits.py` |
| A way of running zconf | a function in `ways.py` |
| A hint that any kind may get | an entry in `hints.py` |
| A quirk of the whole tenant | an entry in `quirks.py` |
| Something that goes wrong with one call | a function in `faults.py` |
"""
