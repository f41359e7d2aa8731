"""Results that take time: worked out once behind a progress bar, then shared by every tab."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st
from cachetools import LRUCache

from planner.dispatch.results import Run
from planner.dispatch.simulator import simulate
from planner.domain.business_settings import BusinessSettings
from planner.domain.case import Case, Progress
from planner.language import _
from planner.ui.text import plain

MOST_RESULTS_KEPT = 48
SECONDS_BETWEEN_UPDATES = 0.1

Result = TypeVar("Result")

_results: LRUCache[Hashable, Any] = LRUCache(MOST_RESULTS_KEPT)
_lock = threading.Lock()


def computed(key: Hashable, label: str, work: Callable[[Progress], Result]) -> Result:
    """The key must hold all that the result depends on, the language too if it holds text."""
    with _lock:
        if key in _results:
            known: Result = _results[key]
            return known
    result = _with_progress_bar(label, work)
    with _lock:
        _results[key] = result
    return result


def is_computed(key: Hashable) -> bool:
    with _lock:
        return key in _results


def run_of(case: Case, label: str | None = None) -> Run:
    planned = without_business(case)
    run = computed(
        ("run", planned),
        label or _("Planning the days…"),
        lambda progress: simulate(planned, progress),
    )
    if case.settings == planned.settings:
        return run
    return replace(run, case=replace(run.case, settings=case.settings))


def without_business(case: Case) -> Case:
    """For keys: what a drone costs to own changes no plan."""
    return replace(case, settings=case.settings.model_copy(update={"business": BusinessSettings()}))


def _with_progress_bar(label: str, work: Callable[[Progress], Result]) -> Result:
    place, shown_at = st.empty(), time.monotonic()
    place.progress(0.0, plain(label))

    # Drawing is also where Streamlit stops work whose inputs the user has changed meanwhile.
    def progress(done: int, total: int) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at >= SECONDS_BETWEEN_UPDATES:
            shown_at = time.monotonic()
            place.progress(min(1.0, done / max(total, 1)), plain(label))

    try:
        return work(progress)
    finally:
        place.empty()
