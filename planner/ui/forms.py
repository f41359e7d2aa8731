"""Inputs for settings, derived from their declarations and tied to the current case."""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any, Literal, get_args, get_origin

import streamlit as st
from pydantic.fields import FieldInfo

from planner.domain.errors import InputError
from planner.domain.setting_types import WEEKDAYS
from planner.domain.settings import Settings
from planner.language import _
from planner.reporting.setting_text import choice_label, declaration, declared_extras, setting_label
from planner.ui.state import change_settings, current_case
from planner.ui.text import plain, show_faults

EXAMPLES = {"drone.no_fly": "13:00-14:00\n2018-05-22"}


def setting_inputs(keys: Iterable[str], columns: int = 1) -> None:
    """One input for each key such as "drone.batteries". A change takes effect at once."""
    names = list(keys)
    for first in range(0, len(names), columns):
        row = st.columns(columns) if columns > 1 else [st.container()]
        for place, key in zip(row, names[first : first + columns], strict=False):
            with place:
                _setting_input(key)
        for key in names[first : first + columns]:
            show_refusal(key)


def is_expert(key: str) -> bool:
    return bool(declared_extras(key).get("expert"))


def bound(name: str, shown: object, apply: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget that shows a value of the case and hands changes to `apply`.

    The case is the only memory, so the widget is right after a page switch or a reset.
    When `apply` raises `InputError` the widget springs back, and `show_refusal` says why.
    """
    widget_key = f"setting:{name}"

    def on_change() -> None:
        try:
            apply(st.session_state[widget_key])
        except InputError as error:
            st.session_state[f"refused:{name}"] = error.faults

    st.session_state[widget_key] = shown
    return {"key": widget_key, "on_change": on_change}


def remembered(name: str, options: Collection[object], first_choice: object) -> dict[str, Any]:
    """Arguments for a widget whose choice is no setting, but should survive a page switch."""
    key = f"remembered:{name}"
    choice = st.session_state.get(key, first_choice)
    shown = choice if choice in options else first_choice
    return bound(name, shown, lambda chosen: st.session_state.update({key: chosen}))


def show_refusal(name: str) -> None:
    known = Settings().flat()
    show_faults(
        replace(fault, place=setting_label(str(fault.place))) if fault.place in known else fault
        for fault in st.session_state.pop(f"refused:{name}", ())
    )


def _setting_input(key: str) -> None:
    field, value = declaration(key), current_case().settings.flat()[key]

    def tied(shown: object, read: Callable[[Any], object] = lambda typed: typed) -> dict[str, Any]:
        widget = bound(key, shown, lambda typed: change_settings({key: read(typed)}))
        explanation = plain(_(field.description or ""))
        return {"label": plain(setting_label(key)), "help": explanation, **widget}

    if isinstance(value, bool):
        st.toggle(wrap=True, **tied(value))
    elif get_origin(field.annotation) is Literal:
        st.selectbox(options=get_args(field.annotation), format_func=choice_label, **tied(value))
    elif key == "day.weekdays":
        # In both languages, three letters are a weekday's usual short form.
        names = {day: choice_label(day)[:3] for day in WEEKDAYS}
        chosen: dict[str, Any] = tied(list(value)) | {"selection_mode": "multi", "wrap": True}
        st.pills(options=WEEKDAYS, format_func=names.__getitem__, **chosen)
    elif _is_share(key, field):
        percent = tied(round(100 * value), lambda typed: typed / 100)
        st.slider(min_value=0, max_value=100, format="%d%%", **percent)
    elif isinstance(value, int | float):
        st.number_input(**_number_options(field), **tied(value))
    elif isinstance(field.default, tuple):
        st.text_area(height=68, placeholder=EXAMPLES.get(key), **tied("\n".join(value), _lines))
    else:
        shown = ", ".join(value) if isinstance(value, tuple) else value or ""
        typed_or_default = tied(shown, lambda typed: typed.strip() or field.default)
        st.text_input(placeholder=field.default or _("Automatic"), **typed_or_default)


def _limit(field: FieldInfo, name: str) -> Any:
    return next((getattr(rule, name) for rule in field.metadata if hasattr(rule, name)), None)


def _is_share(key: str, field: FieldInfo) -> bool:
    return key.endswith("_share") and _limit(field, "le") == 1


def _number_options(field: FieldInfo) -> dict[str, Any]:
    kind = int if field.annotation is int else float
    least, most = (_limit(field, name) for name in ("ge", "le"))
    limits = {"min_value": least, "max_value": most}
    options = {name: kind(limit) for name, limit in limits.items() if limit is not None}
    if kind is int:
        return {**options, "step": 1}
    # A step of about a tenth of the default suits both 300 minutes and €0.0003 a minute.
    typical = abs(field.default or options.get("min_value") or 10)
    step = 10.0 ** math.floor(math.log10(typical / 4))
    return {**options, "step": step, "format": "%g"}


def _lines(typed: str) -> list[str]:
    parts = typed.replace(";", "\n").replace(",", "\n").splitlines()
    return [part.strip() for part in parts if part.strip()]
