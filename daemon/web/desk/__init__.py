"""The desk: the pages under /desk, for people who have signed in."""
