"""What every page has around it: title, language, sign-in, menu and a net under its errors."""

import logging
import os
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from planner.domain.errors import InputError
from planner.language import LANGUAGES, _, use_language
from planner.ui.menu import show_loaded_data, show_menu
from planner.ui.sign_in import require_sign_in
from planner.ui.text import plain, show_faults
from planner.ui.uploader_words import translate_uploaders

DEBUG_VARIABLE = "PHARMACY_PLANNER_DEBUG"
UNEXPECTED_ERROR = "Unexpected error"

_logger = logging.getLogger(__name__)


@contextmanager
def page(title: str) -> Iterator[None]:
    """Wraps a whole page. Mark the title with `N_`: the language is only known in here."""
    use_language(_chosen_language())
    st.set_page_config(_(title), page_icon="💊", layout="wide", initial_sidebar_state=240)
    menu, data_line = st.sidebar.container(gap="xsmall"), st.sidebar.container()
    with st.sidebar:
        _language_switch()
    require_sign_in()
    with menu:
        show_menu()
    st.title(plain(_(title)), anchor=False)
    with _calm_errors():
        yield
    # Last, because the page may just have loaded other data.
    with data_line, _calm_errors():
        show_loaded_data()


def _chosen_language() -> str:
    if "language" not in st.session_state:
        asked = st.query_params.get("lang") or st.context.locale or ""
        code = asked[:2].lower()
        st.session_state["language"] = code if code in LANGUAGES else "en"
    return str(st.session_state["language"])


def _language_switch() -> None:
    # Streamlit forgets a widget's value between pages, so the choice has a key of its own.
    def remember() -> None:
        st.session_state["language"] = st.session_state["language_switch"]

    st.session_state["language_switch"] = st.session_state["language"]
    st.radio(
        _("Language"),
        list(LANGUAGES),
        format_func=LANGUAGES.__getitem__,
        key="language_switch",
        on_change=remember,
        horizontal=True,
        label_visibility="collapsed",
    )
    if st.session_state["language"] != "en":
        st.caption(_("Translated by an AI model"))
        translate_uploaders()


@contextmanager
def _calm_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        show_faults(error.faults)
    except Exception as error:
        if os.environ.get(DEBUG_VARIABLE):
            raise
        # The error's own text may quote an order or a name, so only its kind and place are logged.
        place = "".join(traceback.format_tb(error.__traceback__))
        _logger.error("%s: %s\n%s", UNEXPECTED_ERROR, type(error).__name__, place)
        st.error(
            _(
                "Something went wrong on our side, and this part cannot be shown. Your data is "
                "unchanged. Undo your last change or try again; if it keeps happening, send us "
                "the report from the window in which the planner was started."
            ),
            icon=":material/error:",
        )
