"""Pyomo models of the delivery problem, and the open solvers that run them."""
