"""Today's order book and its advice."""
