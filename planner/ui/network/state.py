"""The network that one browser tab is setting up. Plans use it only once it is adopted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import streamlit as st

from planner.domain.case import Case
from planner.domain.errors import Fault
from planner.domain.network import Network
from planner.inputs.network.draft import Draft
from planner.inputs.network.osrm import Fetched
from planner.inputs.network.site_rows import SiteRow, rows_of, with_rows
from planner.ui.state import current_case, set_case

MOST_UNDO_STEPS = 30
_KEY = "network_workspace"


@dataclass
class Table:
    """A table that starts afresh loses its cursor, so it stays as long as only it makes changes."""

    key: str
    base: Draft  # when it started
    revision: int  # of the workspace, when the table last agreed with it


@dataclass
class Workspace:
    network: Network  # the one that the plans use
    in_use: Draft  # the same, with what a network does not record
    draft: Draft
    earlier: list[Draft] = field(default_factory=list)
    revision: int = 0  # in widgets' keys, so that they start afresh after a change
    tables: dict[str, Table] = field(default_factory=dict)
    fetched: Fetched | None = None  # if that was the last change
    cell_faults: tuple[Fault, ...] = ()  # typed in the table of sites, and not in the draft
    clicks: int = 0  # on the map
    keeps_view: bool = False  # the last change was made on the map

    @property
    def has_changes(self) -> bool:
        return self.draft != self.in_use

    def change(self, draft: Draft) -> None:
        if draft != self.draft:
            self.earlier = [*self.earlier, self.draft][-MOST_UNDO_STEPS:]
        self._show(draft)

    def edit(self, edit: Callable[[Draft], Draft]) -> None:
        """For a button, whose click may come together with a last change in a table."""
        self.change(edit(self.draft))

    def undo(self) -> None:
        self._show(self.earlier.pop() if self.earlier else self.draft)

    def table(self, name: str) -> Table:
        """Streamlit forgets what was typed in a table when the user leaves the page."""
        table = self.tables.get(name)
        if table is None or table.revision != self.revision or table.key not in st.session_state:
            table = self.tables[name] = Table(f"{name}:{self.revision}", self.draft, self.revision)
        return table

    def _show(self, draft: Draft) -> None:
        self.draft, self.fetched, self.cell_faults, self.keeps_view = draft, None, (), False
        self.revision += 1


def workspace() -> Workspace:
    """When another page changes the network, changes not yet adopted are kept."""
    network = current_case().network
    space: Workspace | None = st.session_state.get(_KEY)
    if space is None or (space.network != network and not space.has_changes):
        return _start(network, Draft.of(network))
    if space.network != network:
        space.network, space.in_use = network, Draft.of(network)
    return space


def adopt(case: Case, draft: Draft | None = None) -> None:
    """Makes the case the current one. `draft` is what its network was made from."""
    set_case(case)
    fresh = Draft.of(case.network)
    _start(case.network, replace(fresh, estimated=draft.estimated) if draft else fresh)


def add_homes_to_draft(names: Iterable[str]) -> None:
    """They appear on the Network page, as rows to complete."""
    space = workspace()
    rows = [*rows_of(space.draft), *map(SiteRow, names)]
    draft, _names_refused = with_rows(space.draft, rows, current_case().settings)
    space.change(draft)


def _start(network: Network, draft: Draft) -> Workspace:
    revision = st.session_state[_KEY].revision + 1 if _KEY in st.session_state else 0
    space = st.session_state[_KEY] = Workspace(network, draft, draft, revision=revision)
    return space
