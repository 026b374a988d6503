"""The parts of a roster repair: its size, windows, programs, incumbent and substitutes."""
