"""Good plans where proof is out of reach: PyVRP's routes, and a search of our own around them."""
