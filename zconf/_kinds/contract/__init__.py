"""The data and the capabilities that the engine knows."""
