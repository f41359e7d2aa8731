"""What it costs to own the drones of a run, month by month."""

from dataclasses import dataclass

from planner.dispatch.results import Run
from planner.domain.business_settings import BusinessSettings
from planner.studies.study import MONTHS_PER_YEAR, months_of

Payments = tuple[float, ...]  # at the start, then at the end of each month of use


@dataclass(frozen=True)
class Ownership:
    prices: BusinessSettings
    payments: dict[str, Payments]  # for the drone, batteries, insurance, upkeep and supervision
    supervision_hours: float  # a month

    @property
    def total_payments(self) -> Payments:
        return tuple(map(sum, zip(*self.payments.values(), strict=True)))

    @property
    def monthly_parts(self) -> dict[str, float]:
        """Each kind of payment as the even monthly sum that is worth the same today."""
        factor = annuity_factor(self.prices)
        return {
            key: present_value(paid, self.prices) / factor for key, paid in self.payments.items()
        }

    @property
    def monthly_cost(self) -> float:
        return sum(self.monthly_parts.values())


def ownership_of(run: Run) -> Ownership:
    settings = run.case.settings
    prices, drones = settings.business, settings.drone.count
    supervision_hours = run.totals.drone_trips / months_of(run) * prices.supervision_minutes / 60
    if prices.ownership == "buy":
        drone = _payments(prices, at_start=drones * prices.purchase_price)
    else:
        drone = _payments(prices, monthly=drones * prices.lease_per_month)
    payments = {
        "drone": drone,
        "batteries": _battery_payments(run),
        "insurance": _payments(prices, drones * prices.insurance_per_year / MONTHS_PER_YEAR),
        "upkeep": _payments(prices, drones * prices.upkeep_per_month),
        "supervision": _payments(prices, supervision_hours * settings.day.staff_cost_per_hour),
    }
    return Ownership(prices, payments, supervision_hours)


def present_value(payments: Payments, prices: BusinessSettings) -> float:
    monthly_growth: float = (1 + prices.discount_percent / 100) ** (1 / MONTHS_PER_YEAR)
    return sum(amount / monthly_growth**month for month, amount in enumerate(payments))


def annuity_factor(prices: BusinessSettings) -> float:
    """What one euro in each month of use is worth today."""
    return present_value(_payments(prices, monthly=1), prices)


def _payments(prices: BusinessSettings, monthly: float = 0, at_start: float = 0) -> Payments:
    return (at_start, *[monthly] * (prices.life_years * MONTHS_PER_YEAR))


def _battery_payments(run: Run) -> Payments:
    """The first batteries are bought outright; charges beyond their life are paid for as used."""
    drone, prices = run.case.settings.drone, run.case.settings.business
    charges: float = run.totals.drone_trips
    if drone.partial_recharge:
        charges = run.totals.flying_minutes / drone.endurance_minutes
    worn_monthly = charges / months_of(run) / prices.battery_life_cycles
    replaced = (
        min(worn_monthly, max(0, month * worn_monthly - drone.batteries))
        for month in range(1, prices.life_years * MONTHS_PER_YEAR + 1)
    )
    return tuple(count * prices.battery_price for count in (drone.batteries, *replaced))
