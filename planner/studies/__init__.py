"""Comparisons that run the simulator many times."""
