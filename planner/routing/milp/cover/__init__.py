"""The cover model: a small relaxation that picks the trips, and usually proves the optimum."""
