"""Schedule pages, calendar feeds, workload statistics, hours and pay."""
