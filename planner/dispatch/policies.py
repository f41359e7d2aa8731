"""The policies by name."""

from collections.abc import Callable

from planner.dispatch.hindsight import Hindsight
from planner.dispatch.lookahead import Lookahead
from planner.dispatch.policy import Context, Policy
from planner.dispatch.rounds import Rounds
from planner.dispatch.rules import Rules
from planner.domain.operation import Operation
from planner.routing.solve import PYOMO_SOLVERS, has_few_customers

POLICIES: dict[str, Callable[[Context], Policy]] = {
    "rounds": Rounds,
    "rules": Rules,
    "lookahead": Lookahead,
    "hindsight": Hindsight,
}
SLOW_POLICIES = ("lookahead", "hindsight")


def policy_of(context: Context) -> Policy:
    return POLICIES[context.operation.settings.dispatch.policy](context)


def uses_pyomo(operation: Operation) -> bool:
    """Whether any of a run's decisions may go to the Pyomo model."""
    settings = operation.settings
    if settings.solver.name != "auto":
        return settings.solver.name in PYOMO_SOLVERS
    return settings.dispatch.policy not in SLOW_POLICIES and has_few_customers(operation)
