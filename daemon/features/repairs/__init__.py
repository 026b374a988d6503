"""Requesting repairs, and the responses of the people whom they move."""
