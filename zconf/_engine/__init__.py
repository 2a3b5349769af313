"""Planning, applying, saved plans and promotion. The engine knows no kind by name."""
