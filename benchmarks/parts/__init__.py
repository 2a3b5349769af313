"""Each module has a `run` that measures one subject, and yields the rows of its results."""
