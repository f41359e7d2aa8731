"""Networks from files, and back."""

from planner.inputs.network.stored import network_from_json, network_to_json

__all__ = ["network_from_json", "network_to_json"]
