"""The unit of work and the services that all features share. It imports no feature."""
