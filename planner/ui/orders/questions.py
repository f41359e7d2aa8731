"""The inputs that settle how an order file is read."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice
from typing import Any

import streamlit as st

from planner.inputs.orders.choices import FIELD_LABELS, REQUIRED_FIELDS, Field
from planner.inputs.orders.reading import Reading
from planner.inputs.tables import cell_text
from planner.language import N_, _
from planner.ui.forms import bound
from planner.ui.menu import NETWORK
from planner.ui.network.state import add_homes_to_draft
from planner.ui.orders.upload import Upload
from planner.ui.rows import show_rows
from planner.ui.state import current_case
from planner.ui.text import plain

PREVIEW_ROWS = 5
LONGEST_PREVIEW = 40

_OPTIONS = {
    "date_order": (
        N_("In a date such as 01/02/2018"),
        {
            "dmy": N_("The day is first"),
            "mdy": N_("The month is first"),
            "ymd": N_("The year is first"),
        },
    ),
    "decimal_mark": (
        N_("Decimals follow"),
        {",": N_("A comma, as in 1.250,5"), ".": N_("A point, as in 1,250.5")},
    ),
    "offsets": (
        N_("Times with an offset, such as 14:30Z"),
        {"convert": N_("Convert to the pharmacy's clock"), "ignore": N_("Take as written")},
    ),
}
VALUE_TOPICS = (*_OPTIONS, "missing_time", "fill_down")


def sheet_picker(upload: Upload, is_open: bool) -> None:
    def choose(names: list[str]) -> None:
        upload.choose(sheets=tuple(names), columns={})

    shown = [] if is_open else [layout.sheet for layout in upload.table.layouts]
    st.multiselect(
        _("Sheets that hold the orders"),
        upload.table.sheet_names,
        placeholder=_("Choose one or more"),
        select_all=False,
        **bound("order_sheets", shown, choose),
    )


def column_picker(upload: Upload) -> None:
    layout = upload.table.layouts[0]
    labels = {"": _("None")} | {str(n + 1): layout.label(n) for n in range(len(layout.headings))}
    places = [*st.columns(4), *st.columns(4)]
    for place, (field, label) in zip(places, FIELD_LABELS.items(), strict=False):
        is_open = field in REQUIRED_FIELDS or any(fault.topic == field for fault in layout.faults)
        unset = None if is_open else ""
        shown = str(layout.columns[field] + 1) if field in layout.columns else unset
        place.selectbox(
            _(label),
            [option for option in labels if option or field not in REQUIRED_FIELDS],
            format_func=labels.__getitem__,
            placeholder=_("Choose"),
            **bound(f"order_column:{field}", shown, partial(choose_column, upload, field)),
        )
    _preview(upload)


def choose_column(upload: Upload, field: Field, column: str | None) -> None:
    upload.choose(columns={**upload.choices.columns, field: column or ""})


def value_input(upload: Upload, topic: str) -> None:
    """For one of `VALUE_TOPICS`."""
    shown = getattr(upload.choices, topic)
    widget = bound(f"order_{topic}", shown, lambda value: upload.choose(**{topic: value}))
    if topic == "missing_time":
        st.time_input(_("Rows without a time were received at"), value=None, width=320, **widget)
    elif topic == "fill_down":
        st.checkbox(_("An empty date or home repeats the one in the row above"), **widget)
    else:
        label, options = _OPTIONS[topic]
        st.radio(
            _(label), list(options), format_func=_translated(options), horizontal=True, **widget
        )


def home_picker(upload: Upload, reading: Reading) -> None:
    mapped, unknown = upload.choices.sites, reading.unknown_sites
    homes = [site.name for site in current_case().network.customers]

    def choose(name: str, home: str | None) -> None:
        upload.choose(sites={key: to for key, to in {**mapped, name: home}.items() if to})

    names = sorted({*mapped, *unknown})
    for first in range(0, len(names), 3):
        places = st.columns(3, vertical_alignment="bottom")
        for place, name in zip(places, names[first : first + 3], strict=False):
            shown = mapped.get(name) if mapped.get(name) in homes else None
            place.selectbox(
                plain(_('Which home is "{name}"?').format(name=name)),
                homes,
                index=None,
                placeholder=_("Choose a home"),
                **bound(f"order_home:{name}", shown, partial(choose, name)),
            )
    if unknown:
        _home_buttons(upload, unknown)


def _home_buttons(upload: Upload, unknown: Mapping[str, str | None]) -> None:
    with st.container(horizontal=True):
        if suggested := {name: home for name, home in unknown.items() if home}:
            sites = {**upload.choices.sites, **suggested}
            accept = partial(upload.choose, sites=sites)
            st.button(_("Accept the suggestions"), on_click=accept, type="primary")
        hint = _("Opens the Network page. This file waits here until you come back.")
        if st.button(_("Add them as new homes"), icon=NETWORK.icon, help=hint):
            add_homes_to_draft(unknown)
            st.switch_page(NETWORK.path)


def _preview(upload: Upload) -> None:
    fields = [field for field in FIELD_LABELS if field in upload.table.layouts[0].columns]
    aligned = (line for line in upload.table.lines if not line.surplus_cells)
    rows = [
        [str(line.row), *(cell_text(getattr(line, field))[:LONGEST_PREVIEW] for field in fields)]
        for line in islice(aligned, PREVIEW_ROWS)
    ]
    if fields and rows:
        show_rows([[_("Row"), *(_(FIELD_LABELS[field]) for field in fields)], *rows])


def _translated(options: Mapping[str, str]) -> Callable[[Any], str]:
    # Translated now: Streamlit may call this later, outside the tab's language.
    return {value: _(label) for value, label in options.items()}.__getitem__
