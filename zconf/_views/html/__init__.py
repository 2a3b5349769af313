"""A result as one self-contained page, to attach to a ticket or keep for an auditor."""
