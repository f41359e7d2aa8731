"""What became of an uploaded order file: its faults, the open questions, and how it was read."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Literal

import streamlit as st

from planner.domain.errors import Fault, InputError
from planner.inputs.orders.choices import FIELD_LABELS
from planner.inputs.orders.reading import Reading
from planner.inputs.tables import csv_bytes
from planner.language import _, current_language, ngettext, number, use_language
from planner.ui.orders import questions
from planner.ui.orders.upload import Upload, current_upload, discard_upload, file_input
from planner.ui.rows import show_rows
from planner.ui.state import current_case
from planner.ui.text import bullets, plain, show_faults

MOST_FAULTS_LISTED = 200


def show_upload() -> None:
    file = file_input()
    try:
        upload = current_upload(file)
    except InputError as error:
        show_faults(error.faults)
        return
    if upload is None:
        return
    reading = upload.reading(current_case())
    has_file = file is not None
    if not reading.faults or (upload.choices.skip_bad_rows and reading.can_go_on):
        upload.adopt(reading.history)
        _show_loaded(upload, reading)
        with st.expander(_("Change how the file is read")):
            _inputs(upload, reading, {*reading.notes.values(), "sheets"}, has_file)
            _columns(upload, has_file)
    else:
        with st.container(border=True):
            _show_open(upload, reading, has_file)


def _show_loaded(upload: Upload, reading: Reading) -> None:
    history = reading.history
    text = ngettext(
        "Loaded {count} order from {file}.",
        "Loaded {count} orders from {file}.",
        len(history.orders),
    )
    loaded = text.format(count=number(len(history.orders)), file=history.source)
    st.success(plain(loaded), icon=":material/check_circle:")
    # The columns in use are shown by the picker.
    if notes := [note for note, topic in reading.notes.items() if topic not in FIELD_LABELS]:
        st.caption(bullets(notes))
    if reading.faults:
        with st.expander(_("The rows that were left out")):
            _show_fault_list(upload, reading.faults)


def _show_open(upload: Upload, reading: Reading, has_file: bool) -> None:
    text = ngettext(
        "{file} is not loaded yet: {count} thing needs your attention.",
        "{file} is not loaded yet: {count} things need your attention.",
        len(reading.faults),
    )
    waiting = text.format(file=upload.table.name, count=number(len(reading.faults)))
    st.warning(plain(waiting), icon=":material/warning:")
    _show_fault_list(upload, reading.faults)
    asked = {fault.topic for fault in reading.faults}
    # An answer stays in view, so that a wrong one can be taken back.
    answered = {name for name, value in vars(upload.choices).items() if value}
    _inputs(upload, reading, asked | answered, has_file)
    is_unsure = any(f.topic in FIELD_LABELS and f.row is None for f in reading.faults)
    with st.expander(_("Columns"), expanded=is_unsure):
        _columns(upload, has_file)
    _way_out(upload, reading, hides_names="site" in asked)


def _way_out(upload: Upload, reading: Reading, hides_names: bool) -> None:
    with st.container(horizontal=True):
        if reading.can_go_on:
            rows = reading.history.skipped_rows
            label = ngettext("Go on without {count} row", "Go on without {count} rows", rows)
            go_on = partial(upload.choose, skip_bad_rows=True)
            # Dropping all of a home's orders must not look like the thing to do.
            drops_home = any(fault.topic in ("site", "sites") for fault in reading.faults)
            kind: Literal["primary", "secondary"] = "secondary" if drops_home else "primary"
            st.button(label.format(count=number(rows)), on_click=go_on, type=kind)
        site_column = upload.table.layouts[0].columns.get("site")
        if hides_names and site_column is not None and "site" not in upload.choices.columns:
            confirm = (upload, "site", str(site_column + 1))
            st.button(
                _("They are homes: show the names"),
                on_click=questions.choose_column,
                args=confirm,
            )
        st.button(_("Discard this file"), on_click=discard_upload)


def _inputs(upload: Upload, reading: Reading, topics: Collection[object], has_file: bool) -> None:
    if "sheets" in topics and has_file and len(upload.table.sheet_names) > 1:
        questions.sheet_picker(upload, any(f.topic == "sheets" for f in reading.faults))
    for topic in questions.VALUE_TOPICS:
        if topic in topics:
            questions.value_input(upload, topic)
    questions.home_picker(upload, reading)


def _columns(upload: Upload, has_file: bool) -> None:
    if has_file:
        questions.column_picker(upload)
    else:
        st.caption(_("To choose other columns, upload the file again."))


def _show_fault_list(upload: Upload, faults: Sequence[Fault]) -> None:
    language = current_language()

    def whole_list() -> bytes:
        use_language(language)  # a download is made in a thread of its own
        return csv_bytes(_fault_rows(upload, faults))

    show_rows(_fault_rows(upload, faults[:MOST_FAULTS_LISTED]))
    if len(faults) > 1:
        label = _("Download the list of all {count}").format(count=number(len(faults)))
        st.download_button(
            label, whole_list, "faults.csv", "text/csv", icon=":material/download:", type="tertiary"
        )


def _fault_rows(upload: Upload, faults: Sequence[Fault]) -> list[list[str]]:
    has_sheets = len(upload.table.layouts) > 1
    rows = (
        [str(fault.place if has_sheets else fault.row or ""), str(fault.problem), str(fault.cure)]
        for fault in faults
    )
    return [[_("Row"), _("What is wrong"), _("What to do")], *rows]
