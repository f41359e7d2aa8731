"""The five headline figures in words, the same on the page and in the report."""

from collections.abc import Callable
from dataclasses import dataclass

from planner.language import N_, _, euros, number
from planner.studies.comparison import Comparison, Contrast

_FORMATS: dict[str, tuple[str, Callable[[float], str]]] = {
    "cost": (N_("Running cost"), lambda value: euros(value, 0)),
    "co2": (N_("CO₂"), lambda value: _("{value} kg").format(value=number(value))),
    "late": (N_("Late orders"), lambda value: number(value, 1)),
    "lead_time": (N_("Mean lead time"), lambda value: _("{value} min").format(value=number(value))),
    "staff": (N_("Staff time"), lambda value: _("{value} h").format(value=number(value, 1))),
}


@dataclass(frozen=True)
class HeadlineFigure:
    label: str
    car_only: str
    with_drone: str
    change: str  # empty when there is none to be seen
    likely_change: str  # empty with too few days
    is_better: bool


def headline_figures(comparison: Comparison, months: float) -> list[HeadlineFigure]:
    return [_figure(key, contrast) for key, contrast in comparison.over(months).items()]


def _figure(key: str, contrast: Contrast) -> HeadlineFigure:
    label, text = _FORMATS[key]

    def change(saving: float) -> str:
        size = text(abs(saving))
        return size if size == text(0) else f"{'-' if saving > 0 else '+'}{size}"

    likely = ""
    if contrast.saving_interval is not None:
        least, most = contrast.saving_interval
        likely = _("{low} to {high}").format(low=change(most), high=change(least))
    return HeadlineFigure(
        _(label),
        text(contrast.car_only),
        text(contrast.with_drone),
        "" if change(contrast.saving) == text(0) else change(contrast.saving),
        likely,
        contrast.saving > 0,
    )
