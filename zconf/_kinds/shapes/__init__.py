"""How a resource of the Settings API is read and written. A setting describes one of these."""
