"""The pharmacy's own network, settings and earlier orders, as the database keeps them."""

from functools import cached_property
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from planner.domain.case import Case
from planner.domain.operation import Operation
from planner.domain.orders import History
from planner.domain.settings import Settings
from planner.inputs.network.stored import network_from_json, network_to_json

STAND_IN_POLICY = "rules"
SOLVE_SECONDS = 0.4  # one step can take two solves, and the pharmacist should wait under a second


class Setup(BaseModel):
    model_config = ConfigDict(frozen=True)

    kind: Literal["setup"] = "setup"
    network: str
    settings: dict[str, Any]  # all of them, so that a later change of a default changes nothing
    history: History = History(())

    @classmethod
    def of(cls, case: Case) -> "Setup":
        network, settings = network_to_json(case.network), case.settings.flat()
        return cls(network=network, settings=settings, history=case.history)

    @cached_property
    def case(self) -> Case:
        """As it was chosen."""
        settings = Settings().changed(self.settings)
        return Case(self.history, network_from_json(self.network), settings)

    @cached_property
    def operation(self) -> Operation:
        return Operation(self.case.network, live_settings(self.case.settings))


def live_settings(settings: Settings) -> Settings:
    """The scenario without what only a simulation can do, and with a solver that answers fast."""
    policy = settings.dispatch.policy
    return settings.changed(
        {
            "demand.change_percent": 0,
            "drone.no_fly_share": 0,
            "dispatch.policy": STAND_IN_POLICY if policy == "hindsight" else policy,
            "solver.name": "search",
            "solver.time_limit_seconds": SOLVE_SECONDS,
        }
    )
