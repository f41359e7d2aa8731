"""The order file that one browser tab is reading. Only its planning columns are remembered."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit.runtime.uploaded_file_manager import UploadedFile

from planner.domain.case import Case
from planner.domain.orders import History
from planner.inputs.orders.choices import Choices
from planner.inputs.orders.reading import Reading, read_orders
from planner.inputs.orders.table import OrderTable, read_table
from planner.inputs.tables import TABLE_SUFFIXES
from planner.inputs.tables.limits import MAX_FILE_BYTES
from planner.language import _, current_language
from planner.ui.state import current_case, set_case

_KEY = "order_upload"
_ROUND_KEY = "order_uploader_round"


@dataclass
class Upload:
    file_id: str
    table: OrderTable
    choices: Choices = field(default_factory=Choices)
    table_is_stale: bool = False  # another sheet or column was chosen
    adopted: History | None = None
    _read: tuple[object, Reading] | None = None

    def choose(self, **changes: Any) -> None:
        """Any other choice brings other faults, so going on without them is asked anew."""
        self.choices = replace(self.choices, **{"skip_bad_rows": False, **changes})
        self.table_is_stale |= bool(changes.keys() & {"sheets", "columns"})

    def reading(self, case: Case) -> Reading:
        choices = replace(self.choices, skip_bad_rows=False)
        inputs = (case.network, case.settings, choices, current_language())
        if self._read is None or self._read[0] != inputs:
            with st.spinner(_("Checking the orders…")):
                self._read = inputs, read_orders(self.table, case.network, case.settings, choices)
        return self._read[1]

    def adopt(self, history: History) -> None:
        """Once, so that dates chosen afterwards stay."""
        if history != self.adopted:
            self.adopted = history
            set_case(replace(current_case(), history=history, first_day=None, last_day=None))


def file_input() -> UploadedFile | None:
    # Streamlit's server would pass any upload over 1 MB, patients and all, through a file on disk.
    MultiPartParser.spool_max_size = 2 * MAX_FILE_BYTES
    return st.file_uploader(
        _("Your order history"),
        type=list(TABLE_SUFFIXES),
        key=f"order_file:{st.session_state.get(_ROUND_KEY, 0)}",
        on_change=lambda: st.session_state.pop(_KEY, None),
        help=_(
            "One row for each order or prescription line, with the date, the time, the home and "
            "the units. Headings may be in English or Portuguese."
        ),
    )


def current_upload(file: UploadedFile | None) -> Upload | None:
    """One with open questions outlives a visit to another page. Raises `InputError`."""
    upload: Upload | None = st.session_state.get(_KEY)
    if file is None:
        if upload and upload.adopted is not None:
            del st.session_state[_KEY]
            return None
        return upload
    if upload is None or upload.file_id != file.file_id:
        upload = st.session_state[_KEY] = Upload(file.file_id, _table(file, Choices()))
    elif upload.table_is_stale:
        upload.table, upload.table_is_stale = _table(file, upload.choices), False
    return upload


def discard_upload() -> None:
    st.session_state.pop(_KEY, None)
    # Only a new key empties an uploader.
    st.session_state[_ROUND_KEY] = st.session_state.get(_ROUND_KEY, 0) + 1


def _table(file: UploadedFile, choices: Choices) -> OrderTable:
    with st.spinner(_("Reading the file…")):
        return read_table(file.getvalue(), file.name, current_case().network, choices)
