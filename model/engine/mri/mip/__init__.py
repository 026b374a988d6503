"""The MIPs of a roster with a grid, for the engine's common model and back ends."""
