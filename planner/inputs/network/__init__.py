"""Networks from files, and back."""

from planner.inputs.network.checks import network_warnings
from planner.inputs.network.reading import load_network
from planner.inputs.network.stored import network_from_json, network_to_json

__all__ = ["load_network", "network_from_json", "network_to_json", "network_warnings"]
