"""Changing declaration files, and not one byte more of them than the change needs.

A round-trip YAML library keeps comments, but lays the whole file out anew, and that noise would
bury the lines that a reviewer has to see in `git diff`.
"""
