"""The open orders, the most pressing first."""

import streamlit as st

from planner.language import _
from planner.live.board import Board, OpenOrder
from planner.live.desk import Desk
from planner.live.wording import status
from planner.live.wording.steps import order_text
from planner.ui.text import plain
from planner.ui.today.clicks import panel_button
from planner.ui.today.entry import show_correction
from planner.ui.today.override import show_override

MOST_ORDERS_SHOWN = 12


def show_open_orders(desk: Desk, board: Board) -> None:
    if not board.orders:
        return
    st.subheader(_("Open orders: {count}").format(count=len(board.orders)), anchor=False)
    shown = board.orders
    if len(shown) > MOST_ORDERS_SHOWN and not st.toggle(_("Show all, not just the most pressing")):
        shown = shown[:MOST_ORDERS_SHOWN]
    with st.container(gap="xsmall"):
        for item in shown:
            with st.container(border=True):
                _show_order(desk, board, item)


def _show_order(desk: Desk, board: Board, item: OpenOrder) -> None:
    day, order_id = board.day, item.order.order_id
    colour, icon = ("red", ":material/alarm: ") if item.needs_attention else ("gray", "")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(
            f"**{plain(order_text(item.order))}** "
            f":{colour}-badge[{icon}{plain(status.time_left(day, item))}]  \n"
            f":small[{plain(status.outlook(day, item))}]",
            width="stretch",
        )
        is_sending = panel_button(_("Send now"), f"send.{order_id}")
        is_editing = panel_button(_("Edit"), f"edit.{order_id}")
    if is_sending:
        show_override(desk, board, (order_id,), "quickest")
    if is_editing:
        show_correction(desk, day, item.order)
