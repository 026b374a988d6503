"""Booking outside help for open positions."""
