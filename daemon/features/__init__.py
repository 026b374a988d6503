"""One package for each feature, with its handlers, jobs, queries, reminders and routes."""
