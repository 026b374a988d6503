"""Email, SMS and the other services that Apprise supports, as notification channels."""
