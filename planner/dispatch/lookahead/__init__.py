"""Weighs going against waiting, by playing the rest of the day on sampled futures."""

from planner.dispatch.lookahead.policy import Lookahead

__all__ = ["Lookahead"]
