"""What the network is, what is wrong with it, and putting it to use."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.demand.synthetic import with_orders_for
from planner.domain.errors import Fault, InputError
from planner.domain.settings import Settings
from planner.inputs.network import edits
from planner.inputs.network.adoption import Adoption
from planner.inputs.network.checks import draft_faults, network_warnings
from planner.inputs.network.coordinate_checks import listed, swapped_sites
from planner.inputs.network.draft import Draft
from planner.inputs.network.road_checks import seems_in_seconds
from planner.language import _, ngettext, number
from planner.ui.menu import ORDERS, WHAT_IF, link_to
from planner.ui.network.state import Workspace, adopt
from planner.ui.state import current_case
from planner.ui.text import bullets, plain, show_faults

MOST_WARNINGS_SHOWN = 8
_LEAVE_OUT = ""  # no site has this name


def show_status(space: Workspace, foot: DeltaGenerator) -> None:
    """The button that adopts the changes is repeated at the `foot` of the page."""
    draft, settings = space.draft, current_case().settings
    faults = [*space.cell_faults, *draft_faults(draft, settings)]
    with st.container(border=True):
        st.markdown(f"**{plain(_summary(draft))}** {plain(_state(space))}")
        if space.has_changes or space.earlier:
            _adoption(space, foot, is_ready=not faults)
        else:
            with st.container(horizontal=True):
                link_to(WHAT_IF, _("Plan with this network"))
                link_to(ORDERS, _("Upload your orders"))
    with st.container():
        # A pharmacy with no home yet has made no mistake: the map says what comes next.
        show_faults(faults if len(draft.sites) > 1 else space.cell_faults)
        network = None if faults else draft.as_network(settings.car.speed_kmh)
        _show_warnings(network_warnings(network, settings) if network else [], draft)
        _cures(space, settings)


def warn(faults: Sequence[Fault]) -> None:
    lines: list[object] = [*faults[:MOST_WARNINGS_SHOWN]]
    if len(faults) > len(lines):
        lines.append(_("Further warnings: {count}.").format(count=len(faults) - len(lines)))
    if lines:
        st.warning(bullets(lines) if lines[1:] else plain(lines[0]), icon=":material/warning:")


def _summary(draft: Draft) -> str:
    homes = draft.sites[1:]
    if not homes:
        return _("No homes yet.")
    return ngettext(
        "{count} home, {flights} with an approved flight route.",
        "{count} homes, {flights} with an approved flight route.",
        len(homes),
    ).format(count=len(homes), flights=sum(home.drone_minutes is not None for home in homes))


def _state(space: Workspace) -> str:
    if space.has_changes:
        return _("The plans do not use these changes yet.")
    return _("The plans use this network.")


def _show_warnings(faults: list[Fault], draft: Draft) -> None:
    warn(faults)
    if draft.outdated:
        text = _("A site has moved since its road times were set. Road times to check: {count}.")
        st.warning(text.format(count=number(len(draft.outdated))), icon=":material/warning:")


def _cures(space: Workspace, settings: Settings) -> None:
    draft, gaps = space.draft, space.draft.missing_pairs
    cures: dict[str, Callable[[Draft], Draft]] = {}
    if swapped_sites(draft, settings.day.time_zone):
        cures[_("Swap latitude and longitude")] = lambda d: edits.with_coordinates_swapped(
            d, settings
        )
    if seems_in_seconds(draft):
        cures[_("Convert seconds to minutes")] = edits.with_seconds_as_minutes
    if any((b, a) in draft.minutes for a, b in gaps):
        cures[_("Fill the gaps with the time of the way back")] = edits.with_ways_back
    if any(a in draft.places and b in draft.places for a, b in gaps):
        label = _("Estimate the missing road times")
        cures[label] = lambda d: edits.with_estimates(d, d.missing_pairs, settings)
    if draft.outdated:
        cures[_("Estimate them again")] = lambda d: edits.with_estimates(d, d.outdated, settings)
        cures[_("They are still right")] = lambda d: replace(d, outdated=frozenset())
    if cures:
        with st.container(horizontal=True):
            for label, cure in cures.items():
                st.button(label, icon=":material/build:", on_click=space.edit, args=(cure,))


def _adoption(space: Workspace, foot: DeltaGenerator, is_ready: bool) -> None:
    fates = (
        _fates(Adoption(current_case(), space.draft)) if is_ready and space.has_changes else None
    )
    use = partial(_use, space, fates or {})
    with st.container(horizontal=True):
        st.button(_("Use this network"), type="primary", on_click=use, disabled=fates is None)
        st.button(
            _("Undo"), icon=":material/undo:", on_click=space.undo, disabled=not space.earlier
        )
        st.button(_("Discard the changes"), on_click=space.change, args=(space.in_use,))
    if fates is not None:
        foot.button(_("Done: use these changes"), type="primary", on_click=use)


def _use(space: Workspace, fates: dict[str, str | None]) -> None:
    """The click may come with a last edit. If that brings a fault, the page goes on to show it."""
    if space.cell_faults:
        return
    adoption = Adoption(current_case(), space.draft)
    with suppress(InputError):
        case = adoption.new_case(fates)
        if case.history.synthetic:
            homes, seed = adoption.homes_without_orders, case.settings.dispatch.seed
            case = replace(case, history=with_orders_for(case.history, homes, seed))
        adopt(case, space.draft)


def _fates(adoption: Adoption) -> dict[str, str | None] | None:
    """Says what happens to the loaded orders. None until the user has decided on every one."""
    if renamed := [f"{old} → {new}" for old, new in adoption.new_names.items() if old != new]:
        text = _("The loaded orders will follow the new names: {names}.")
        st.caption(plain(text.format(names=listed(renamed))))
    if not adoption.case.history.synthetic:
        return _chosen_fates(adoption) if adoption.orphans else {}
    if adoption.orphans or adoption.homes_without_orders:
        st.caption(
            _(
                "The loaded orders are synthetic. Those of removed homes will be dropped, and "
                "new homes will get synthetic ones, until you upload your own."
            )
        )
    return dict.fromkeys(adoption.orphans)


def _chosen_fates(adoption: Adoption) -> dict[str, str | None] | None:
    st.markdown(_("Some loaded orders are for homes that this network lacks. What of them?"))
    orphans = adoption.orphans
    if len(orphans) > 1:
        count = number(sum(adoption.order_counts[site] for site in orphans))
        label = _("Leave out all {count} of these orders").format(count=count)
        if st.checkbox(label, key=f"leave_out:{orphans}"):
            return dict.fromkeys(orphans)
    columns = st.columns(min(3, len(orphans)))
    choices = {}
    for position, site in enumerate(orphans):
        with columns[position % len(columns)]:
            choices[site] = _choice(adoption, site)
    return None if None in choices.values() else {s: home or None for s, home in choices.items()}


def _choice(adoption: Adoption, site: str) -> str | None:
    count = adoption.order_counts[site]
    label = ngettext("{site}: {count} order", "{site}: {count} orders", count)
    options = {_LEAVE_OUT: _("Leave them out")}
    options |= {h: _("Deliver them to {site}").format(site=h) for h in adoption.draft.names[1:]}
    return st.selectbox(
        plain(label.format(site=site, count=number(count))),
        list(options),
        index=None,
        format_func=options.__getitem__,
        placeholder=_("Choose what happens to them"),
        key=f"fate:{site}",
    )
