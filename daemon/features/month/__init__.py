"""A person's month on the desk, and the forms for requests that it holds."""
