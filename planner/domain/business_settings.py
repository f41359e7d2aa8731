"""What owning a drone costs. The defaults are examples, not quotes."""

from planner.domain.setting_types import Section, setting
from planner.language import N_


class BusinessSettings(Section):
    purchase_price: float = setting(
        6_000.0,
        N_("Purchase price"),
        N_("Of one drone, without batteries. An example."),
        unit=N_("€"),
        least=0,
        most=10_000_000,
    )
