"""What every layer shares: diagnostics, limits, time, text and safe file writes."""
