"""Changes to a department's configuration: edits on disk, forms, uploads and renames."""
