"""Orders in the clean form, which reads back as the same orders."""

from collections.abc import Iterable
from datetime import datetime

from planner.domain.network import Network
from planner.domain.orders import History, Order
from planner.inputs.tables import csv_bytes

HEADINGS = ("order_id", "received_at", "site", "units", "urgent", "lead_time_minutes")


def orders_csv(orders: History | Iterable[Order]) -> bytes:
    listed = list(orders.orders if isinstance(orders, History) else orders)
    is_plain = not any(order.urgent or order.lead_time_minutes for order in listed)
    width = HEADINGS.index("urgent") if is_plain else len(HEADINGS)
    return csv_bytes(row[:width] for row in (HEADINGS, *map(_row, listed)))


def template_csv(network: Network) -> bytes:
    """Three example orders for the network's own homes."""
    homes = [site.name for site in network.customers] * 3
    return orders_csv(
        [
            Order("0001", datetime(2025, 1, 20, 9, 40), homes[0], 3),
            Order("0002", datetime(2025, 1, 20, 11, 15), homes[1], 12, lead_time_minutes=240),
            Order("0003", datetime(2025, 1, 20, 15, 5), homes[2], 1, urgent=True),
        ]
    )


def _row(order: Order) -> tuple[object, ...]:
    received, lead = order.received_at, order.lead_time_minutes
    return (
        order.order_id,
        received.isoformat(" ", "seconds" if received.second else "minutes"),
        order.site,
        order.units,
        "yes" if order.urgent else "no",
        # Six decimals keep 1.125 from being taken for thousands.
        lead and (int(lead) if lead == int(lead) else f"{lead:.6f}"),
    )
