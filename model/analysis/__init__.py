"""Impact analyses: of absences, leave, configuration changes and scenarios."""
