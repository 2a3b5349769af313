"""From files to declarations that remember where they stand."""
