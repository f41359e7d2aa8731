"""From files to a network, with every fault in one list."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from planner.domain.errors import Fault, InputError
from planner.domain.network import Network
from planner.domain.settings import Settings
from planner.inputs.network.checks import value_faults
from planner.inputs.network.draft import Draft
from planner.inputs.network.road_checks import gap_faults
from planner.inputs.network.road_table import RoadTable
from planner.inputs.network.site_table import read_sites
from planner.inputs.network.sources import File, Table, files_at, sort_tables
from planner.language import Message

MAX_LISTED_FAULTS = 100
_NO_SITES = (
    Message("No table of sites was found."),
    Message("Add sites.csv, or a sheet called sites, with the columns site, role, lat and lon."),
)
_NO_TIMES = (
    Message("No table of road times was found."),
    Message(
        "Add car_minutes.csv, or a sheet called car_minutes. The Network page can estimate one."
    ),
)


def load_network(path: Path | str, settings: Settings) -> Network:
    """From a folder of tables, a workbook or a zip. Raises `InputError`."""
    return read_network(files_at(Path(path)), settings, str(path))


def read_network(files: Sequence[File], settings: Settings, place: str) -> Network:
    reading = _Reading(files, place, None)
    reading.require(reading.unfinished_faults(settings))
    return reading.draft.as_network(settings.car.speed_kmh)


def read_draft(files: Sequence[File], settings: Settings, base: Draft) -> Draft:
    """Tables that are not among the files come from `base`. Gaps are left for the user to fill."""
    reading = _Reading(files, ", ".join(name for name, _data in files), base)
    if reading.faults:
        reading.require(reading.unfinished_faults(settings))
    return reading.draft


class _Reading:
    def __init__(self, files: Sequence[File], place: str, base: Draft | None) -> None:
        self.faults: list[Fault] = []
        self._place, self._base = place, base
        self._tables = sort_tables(files, self.faults)
        self._has_unread_files = bool(self.faults)
        self.draft, are_estimates = self._sites()
        self._minutes_table = self._only("minutes") or self._unnamed_road_table()
        self._read_roads()
        if are_estimates:
            self.draft = replace(self.draft, estimated=frozenset(self.draft.minutes))

    def require(self, more_faults: list[Fault]) -> None:
        faults = [*self.faults, *more_faults]
        if (hidden := len(faults) - MAX_LISTED_FAULTS) > 0:
            problem = Message("More problems, not listed: {count}.", count=hidden)
            last = Fault(self._place, problem, Message("Mend those above and try again."))
            faults[MAX_LISTED_FAULTS:] = [last]
        if faults:
            raise InputError(faults)

    def unfinished_faults(self, settings: Settings) -> list[Fault]:
        faults = list(value_faults(self.draft, settings))
        if self._minutes_table:
            faults += gap_faults(self._minutes_table.title, self.draft.minutes, self.draft)
        elif self._base is None and not self._has_unread_files:
            faults.append(Fault(self._place, *_NO_TIMES))
        return faults

    def _only(self, kind: str) -> Table | None:
        if not self._tables.get(kind):
            return None
        first, *others = self._tables[kind]
        for other in others:
            problem = Message("It is the same kind of table as {file}.", file=first.title)
            self.faults.append(Fault(other.title, problem, Message("Keep one of the two.")))
        return first

    def _sites(self) -> tuple[Draft, bool]:
        table = self._only("sites")
        if table is None and self._base is not None:
            return self._base, False
        if table is None:
            raise InputError(self.faults or [Fault(self._place, *_NO_SITES)])
        try:
            draft, are_estimates = read_sites(table, self.faults)
        except InputError as error:
            raise InputError([*self.faults, *error.faults]) from None
        return _with_known_roads(draft, self._base or Draft(())), are_estimates

    def _unnamed_road_table(self) -> Table | None:
        unnamed = self._tables.get(None, [])
        self._tables["minutes"] = [table for table in unnamed if self._road(table).names_sites()]
        return self._only("minutes")

    def _road(self, table: Table) -> RoadTable:
        return RoadTable(table, self.draft.names, self.faults)

    def _read_roads(self) -> None:
        km_table = self._only("km")
        if table := self._minutes_table:
            minutes = self._road(table).amounts("minutes")
            self.draft = self.draft.without_roads(self.draft.pairs).with_minutes(minutes)
            km_table = km_table or (table if self._road(table).lists("km") else None)
        if km_table:
            self.draft = replace(self.draft, km=self._road(km_table).amounts("km"))
            if self.draft.km:  # an empty table of distances is as good as none
                self.faults += gap_faults(km_table.title, self.draft.km, self.draft)
        if shapes_table := self._only("shapes"):
            self.draft = replace(self.draft, shapes=self._road(shapes_table).shapes())
        if not (self._tables.get("sites") or table or km_table or shapes_table or self.faults):
            self.faults.append(Fault(self._place, *_NO_SITES))


def _with_known_roads(new: Draft, base: Draft) -> Draft:
    """A name alone proves nothing: another pharmacy may have a "Home 1" too."""
    places = {site.name: site.position for site in base.sites}
    same = {s.name: s.name for s in new.sites if s.position and places.get(s.name) == s.position}
    return replace(base.relabelled(same), sites=new.sites, invented=new.invented)
