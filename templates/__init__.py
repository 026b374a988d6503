"""What people read: the report, the workflows' results, pages, calendars and workbooks."""
