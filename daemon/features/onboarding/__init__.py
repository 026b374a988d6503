"""Set-up of a new department in the browser, and the import of later exports."""
