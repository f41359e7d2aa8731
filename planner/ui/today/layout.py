"""The order of the page: the advice, the order form, the day's state, and then the rare tasks."""

from collections.abc import Callable

import streamlit as st

from planner.domain.errors import InputError
from planner.language import _
from planner.live.board import Board
from planner.live.day import LiveDay
from planner.live.desk import Desk
from planner.ui.text import show_faults
from planner.ui.today import data, mode, record
from planner.ui.today.advice import show_advice
from planner.ui.today.clicks import show_refusals
from planner.ui.today.entry import show_entry
from planner.ui.today.fleet import show_disruptions, show_fleet
from planner.ui.today.orders import show_open_orders

WIDTH_PIXELS = 900


def show_today() -> None:
    with st.container(width=WIDTH_PIXELS):
        with st.container(horizontal=True, vertical_alignment="center"):
            clock = st.container(width="stretch")
            practice = mode.chosen_practice()
        desk = practice.desk if practice else mode.real_desk()
        try:
            board = desk.board()
        except InputError as error:
            show_faults(error.faults)
            data.show_restore(desk.store)
        except Exception:
            # A fault in the planning must not lock the pharmacist out of the way back from it.
            record.show_last_step(desk, desk.day())
            data.show_setup_notice(desk, desk.day())
            raise
        else:
            with clock:
                mode.show_clock(board.day)
            if practice:
                mode.show_practice_controls(practice)
            _show_day(desk, board, is_real=practice is None)
    show_refusals()
    data.show_restore_outcome()


def _show_day(desk: Desk, board: Board, is_real: bool) -> None:
    day = board.day
    show_advice(desk, board)
    # Parts that come and go have their own containers, so that those below keep their place.
    with st.container():
        if is_real:
            data.show_setup_notice(desk, day)
    show_entry(desk, day)
    with st.container():
        record.show_last_step(desk, day)
        show_open_orders(desk, board)
    show_fleet(desk, day)
    _fold(_("Weather, and equipment out of use"), "weather", lambda: show_disruptions(desk, day))
    _fold(
        _("Trips sent today, and their sheets"), "trips", lambda: record.show_sent_trips(desk, day)
    )
    _fold(_("Undo an earlier step"), "steps", lambda: record.show_steps(desk, day))
    if is_real:
        _fold(_("Settings, past days and backups"), "data", lambda: _show_data(desk, day))
        mode.keep_current(desk, day)


def _fold(label: str, name: str, show: Callable[[], None]) -> None:
    """Drawn only while it is open, as a busy day has hundreds of steps."""
    fold = st.expander(label, key=f"today.fold.{name}", on_change="rerun")
    if fold.open:
        with fold:
            show()


def _show_data(desk: Desk, day: LiveDay) -> None:
    data.show_setup(day)
    st.divider()
    data.show_past_days(day)
    st.divider()
    data.show_backup(desk.store, day)
    data.show_restore(desk.store)
