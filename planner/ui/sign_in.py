"""The gate before every page: open on this computer alone, and behind a password otherwise."""

import hashlib
import hmac
import ipaddress
import math
import os
import threading
import time
from collections import deque

import streamlit as st
from streamlit import config
from streamlit.errors import StreamlitSecretNotFoundError

from planner.language import _

PASSWORD_VARIABLE = "PHARMACY_PLANNER_PASSWORD"
MOST_WRONG_GUESSES = 5
GUESS_WINDOW_SECONDS = 60
_SIGNED_IN_WITH = "sign_in.digest"


class Gate:
    """Compares guesses with the password, and allows only a few wrong ones a minute."""

    def __init__(self) -> None:
        self._wrong_at: deque[float] = deque(maxlen=MOST_WRONG_GUESSES)
        self._lock = threading.RLock()

    def seconds_to_wait(self, now: float) -> float:
        with self._lock:
            if len(self._wrong_at) < MOST_WRONG_GUESSES:
                return 0.0
            return max(0.0, self._wrong_at[0] + GUESS_WINDOW_SECONDS - now)

    def admits(self, guess: str, password: str, now: float) -> bool:
        with self._lock:
            if self.seconds_to_wait(now):
                return False
            if hmac.compare_digest(_digest(guess), _digest(password)):
                return True
            self._wrong_at.append(now)
            return False


# One for the whole server, or a new tab would bring new guesses.
_gate = Gate()


def require_sign_in() -> None:
    """Returns when the user may see the page. Otherwise it shows why not, and stops the page."""
    password = _configured_password()
    if not password:
        if not _is_private():
            _refuse_without_password()
        return
    if not hmac.compare_digest(st.session_state.get(_SIGNED_IN_WITH, b""), _digest(password)):
        _ask_for(password)


def is_loopback(address: str | None) -> bool:
    """Without an address, Streamlit listens on every interface."""
    try:
        return address == "localhost" or ipaddress.ip_address(address or "").is_loopback
    except ValueError:
        return False


def _is_private() -> bool:
    address = st.get_option("server.address")
    # Streamlit's test runner serves nobody. It marks itself in `config`, and not in `st`.
    has_no_server = address is None and config.get_option("global.appTest")
    return bool(has_no_server) or is_loopback(address)


def _configured_password() -> str:
    if password := os.environ.get(PASSWORD_VARIABLE):
        return password
    try:
        return str(st.secrets.get(PASSWORD_VARIABLE, ""))
    except StreamlitSecretNotFoundError as error:
        if error.error_id != "no-secrets-found":
            # The unreadable file may hold a password, so it must not count as none.
            st.error(_("The file secrets.toml cannot be read. Correct it and start the app again."))
            st.stop()
        return ""


def _digest(text: str) -> bytes:
    """Of equal length for all texts, so that comparing them does not give a length away."""
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest()


def _refuse_without_password() -> None:
    st.title(_("A password is needed"))
    st.error(_("Other machines can reach this app, and it has no password, so it stays closed."))
    st.write(_("To use it from other machines, set this environment variable and start it again:"))
    st.code(PASSWORD_VARIABLE, language=None)
    st.write(_("To use it on this computer alone, start it with this option:"))
    st.code("--server.address 127.0.0.1", language=None)
    st.stop()


def _ask_for(password: str) -> None:
    st.title(_("Sign in"))
    with st.form("sign_in", clear_on_submit=True, width=420):
        guess = st.text_input(_("Password"), type="password", autocomplete="current-password")
        submitted = st.form_submit_button(_("Sign in"), type="primary")
    if submitted and _gate.admits(guess, password, time.monotonic()):
        st.session_state[_SIGNED_IN_WITH] = _digest(password)
        st.rerun()
    if seconds := math.ceil(_gate.seconds_to_wait(time.monotonic())):
        st.error(_("Too many wrong passwords. Try again in {seconds} s.").format(seconds=seconds))
    elif submitted:
        st.error(_("That is not the password. Try again."))
    st.stop()
