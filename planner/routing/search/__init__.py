"""An exact best-first search, in process, for one moment or a whole day."""
