"""The one place that lists the features: their handlers, and apart from those their routes."""
