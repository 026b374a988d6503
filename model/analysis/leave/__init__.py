"""Whether leave fits the limits and required coverage, and the allocation of leave rounds."""
