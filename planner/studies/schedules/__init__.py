"""Tries schedules of decision moments against each other."""
