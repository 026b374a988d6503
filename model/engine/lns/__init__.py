"""Construction and large neighbourhood search with small MIPs. Nothing here needs numba."""
