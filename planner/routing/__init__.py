"""Problem to plan. The only layer that imports Pyomo or PyVRP."""
