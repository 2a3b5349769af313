"""From bytes to values that remember where they stand."""
