"""What becomes of the loaded orders when another network is put to use."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from planner.domain.case import Case
from planner.domain.errors import Fault, InputError
from planner.domain.orders import History
from planner.inputs.network.checks import finished_network
from planner.inputs.network.coordinate_checks import site_place
from planner.inputs.network.draft import Draft
from planner.inputs.tables import fold
from planner.language import Message


@dataclass(frozen=True)
class Adoption:
    case: Case
    draft: Draft

    @cached_property
    def order_counts(self) -> Counter[str]:
        return Counter(order.site for order in self.case.history.orders)

    @cached_property
    def new_names(self) -> dict[str, str]:
        """Orders follow a home that was renamed, or else go to a new home of their name."""
        homes, former = self.draft.names[1:], self.draft.former_names
        followed = {former[home]: home for home in homes if home in former}
        newcomers = {fold(home): home for home in homes if home not in former}
        found = {
            site: followed.get(site) or newcomers.get(fold(site)) for site in self.order_counts
        }
        return {site: home for site, home in found.items() if home}

    @property
    def orphans(self) -> list[str]:
        """The sites that have orders, and no place in the new network."""
        return sorted(self.order_counts.keys() - self.new_names.keys())

    @property
    def homes_without_orders(self) -> list[str]:
        served = set(self.new_names.values())
        return [home for home in self.draft.names[1:] if home not in served]

    def new_case(self, fates: Mapping[str, str | None]) -> Case:
        """`fates` gives each orphan the home that takes its orders, or None to leave them out.

        Raises `InputError` for a draft with faults, and for an orphan with no fate.
        """
        network = finished_network(self.draft, self.case.settings)
        if faults := [self._undecided(site) for site in self.orphans if site not in fates]:
            raise InputError(faults)
        return replace(
            self.case, history=self._history({**fates, **self.new_names}), network=network
        )

    def _history(self, homes: Mapping[str, str | None]) -> History:
        old = self.case.history
        orders = tuple(replace(o, site=home) for o in old.orders if (home := homes[o.site]))
        if old.synthetic:  # no longer the sample whose name it bore
            return History(orders, synthetic=True)
        left_out = len(old.orders) - len(orders)
        return replace(old, orders=orders, skipped_rows=old.skipped_rows + left_out)

    def _undecided(self, site: str) -> Fault:
        problem = Message(
            "It is not in the new network, but it has orders: {count}.",
            count=self.order_counts[site],
        )
        return Fault(site_place(site), problem, Message("Choose what happens to them."))
