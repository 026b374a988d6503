"""Sick calls: recording, correcting and ending absences."""
