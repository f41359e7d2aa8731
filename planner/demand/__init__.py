"""What orders to expect: the learnt demand model and the generators of synthetic data."""
