"""Delivers the transactional outbox through any `NotificationChannel`."""
