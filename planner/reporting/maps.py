"""Maps that need no internet: only their background comes from outside."""

import math
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import folium
from branca.element import MacroElement
from folium.template import Template
from xstatic.pkg import leaflet

from planner.domain.network import LatLon, Network
from planner.domain.settings import Settings
from planner.language import _, number
from planner.reporting.style import DRONE_COLOUR, map_text

ASSET_FOLDER = Path(__file__).parent / "map_assets"
KM_PER_DEGREE = 111.2
CENTRE_OF_PORTUGAL = (39.7, -8.1)
# The view takes in the drone's whole range unless that would shrink the homes by more than this.
MOST_ZOOM_OUT_FOR_RANGE = 1.25
TILES = {
    "url": "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    "options": {
        "attribution": '© <a href="https://www.openstreetmap.org/copyright" target="_blank">'
        "OpenStreetMap</a>",
        "maxZoom": 19,
    },
}


def base_map(
    network: Network,
    settings: Settings | None = None,
    *,
    legend: Iterable[str] = (),
    site_notes: Mapping[str, Sequence[str]] | None = None,
) -> folium.Map:
    """The sites that have coordinates, labelled, with a scale. Settings add the drone's range.

    `legend` (see `legend_line`) and `site_notes` are HTML: pass users' text through `map_text`.
    Add circles, lines, `DivIcon` markers and tooltips. Popups and plugins need the internet.
    """
    drawn = folium.Map(CENTRE_OF_PORTUGAL, tiles=None, zoom_snap=0.1, scroll_wheel_zoom=False)
    script = b64encode(leaflet_text("leaflet.js").encode()).decode()
    drawn.default_js = [("leaflet", f"data:text/javascript;base64,{script}")]
    drawn.default_css = []
    _Base(base_data(network, settings, legend, site_notes or {})).add_to(drawn)
    return drawn


def legend_line(label: str, colour: str, line: str = "solid") -> str:
    """`line` is solid, dashed or dotted."""
    return f'<i style="border-top:3px {line} {colour}"></i>{map_text(label)}'


def base_data(
    network: Network,
    settings: Settings | None,
    legend: Iterable[str],
    site_notes: Mapping[str, Sequence[str]],
) -> dict[str, Any]:
    """What `drawBase` in base.js takes."""
    placed = {site.name: site.position for site in network.sites if site.position}
    entries, drone_range = list(legend), None
    centre, range_km = network.pharmacy.position, _range_km(settings)
    if centre and range_km:
        drone_range = {"centre": centre, "metres": 1000 * range_km, "colour": DRONE_COLOUR}
        label = _("Drone range, {km} km").format(km=number(range_km, 1))
        entries.append(legend_line(label, DRONE_COLOUR, "dotted"))
    if network.coordinates_invented:
        entries.append(f"<em>{map_text(_('Invented coordinates'))}</em>")
    sites = [
        _site(name, position, name == network.pharmacy.name, site_notes.get(name, ()))
        for name, position in placed.items()
    ]
    bounds = _bounds(list(placed.values()), centre, range_km)
    return {
        "sites": sites,
        "bounds": bounds,
        "range": drone_range,
        "legend": entries,
        "tiles": TILES,
    }


@cache
def leaflet_text(name: str) -> str:
    text = (Path(leaflet.BASE_DIR) / name).read_text(encoding="utf-8")
    return text.partition("//# sourceMappingURL")[0]


@cache
def asset_text(name: str) -> str:
    return (ASSET_FOLDER / name).read_text(encoding="utf-8")


class _Base(MacroElement):
    _template = Template(
        """
        {% macro header(this, kwargs) %}<style>{{ this.css }}</style>{% endmacro %}
        {% macro script(this, kwargs) %}
            var drawnItems = [];  // streamlit-folium leaves this out if a label holds the word
            {{ this.js }}
            drawBase({{ this._parent.get_name() }}, {{ this.data|tojson }});
        {% endmacro %}
        """
    )

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__()
        self.data = data
        self.css = leaflet_text("leaflet.css") + asset_text("base.css")
        self.js = asset_text("base.js")


def _site(name: str, position: LatLon, is_pharmacy: bool, notes: Sequence[str]) -> dict[str, Any]:
    title, shown = map_text(name), [*notes[:3], "…"] if len(notes) > 4 else notes
    return {
        "name": title,
        "position": position,
        "pharmacy": is_pharmacy,
        "label": title + "".join(f"<span>{note}</span>" for note in shown),
        "detail": "<br>".join([f"<b>{title}</b>", *notes]),
    }


def _range_km(settings: Settings | None) -> float:
    if settings is None or not settings.drone.count or not settings.drone.batteries:
        return 0.0
    return settings.drone.endurance_minutes / 2 / 60 * settings.drone.speed_kmh


def _bounds(places: list[LatLon], centre: LatLon | None, range_km: float) -> list[LatLon]:
    if not places:
        places = _square(CENTRE_OF_PORTUGAL, 250)
    elif len(places) == 1:
        places = _square(places[0], range_km or 10)
    elif centre and range_km:
        wider = places + _square(centre, range_km)
        if _span_km(wider) <= MOST_ZOOM_OUT_FOR_RANGE * _span_km(places):
            places = wider
    lats, lons = zip(*places, strict=True)
    return [(min(lats), min(lons)), (max(lats), max(lons))]


def _square(centre: LatLon, half_side_km: float) -> list[LatLon]:
    lat, lon = centre
    north = half_side_km / KM_PER_DEGREE
    east = north / max(0.01, math.cos(math.radians(lat)))
    return [(lat - north, lon - east), (lat + north, lon + east)]


def _span_km(places: list[LatLon]) -> float:
    lats, lons = zip(*places, strict=True)
    width = (max(lons) - min(lons)) * math.cos(math.radians(lats[0]))
    return float(KM_PER_DEGREE * max(max(lats) - min(lats), width))
