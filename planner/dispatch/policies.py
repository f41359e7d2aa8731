"""The policies by name."""

from collections.abc import Callable

from planner.dispatch.hindsight import Hindsight
from planner.dispatch.lookahead import Lookahead
from planner.dispatch.policy import Context, Policy
from planner.dispatch.rounds import Rounds
from planner.dispatch.rules import Rules

POLICIES: dict[str, Callable[[Context], Policy]] = {
    "rounds": Rounds,
    "rules": Rules,
    "lookahead": Lookahead,
    "hindsight": Hindsight,
}


def policy_of(context: Context) -> Policy:
    return POLICIES[context.operation.settings.dispatch.policy](context)
