"""A module per kind: its model, identity and rules, and how it is read and written."""
