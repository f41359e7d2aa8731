"""The timed model: exact for any problem. Trips fill slots in the order of their starts."""
