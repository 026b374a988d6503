"""The path that every change takes: solved or made by hand, decided, published, explained."""
