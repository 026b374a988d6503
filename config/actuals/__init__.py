"""Parsers for recorded data outside the configuration: absences, exams and revenue."""
