"""Each line's home, and one fault for each name that the network does not know."""

from collections import defaultdict

from planner.domain.limits import MAX_SITES
from planner.domain.network import Network
from planner.inputs.orders.choices import Choices
from planner.inputs.orders.findings import Findings, row_list
from planner.inputs.orders.headings import may_name_people
from planner.inputs.orders.site_names import LONGEST_NAME, SiteNames
from planner.inputs.orders.table import Line
from planner.inputs.orders.values import is_nothing
from planner.inputs.tables import cell_text, fold
from planner.language import Message


class Homes:
    def __init__(
        self, lines: list[Line], network: Network, choices: Choices, findings: Findings
    ) -> None:
        self._findings, self._choices, self._pharmacy = findings, choices, network.pharmacy.name
        self._names = SiteNames(network, choices.sites)
        self._found = {cell: self._names.find(cell) for cell in {line.site for line in lines}}
        self._keys = {cell: fold(cell_text(cell)) for cell, home in self._found.items() if not home}
        self._unknown: dict[str, list[Line]] = defaultdict(list)
        for written, home in choices.sites.items():
            if self._names.find(written) is None:
                problem = Message('"{site}" is not a home in the network.', site=home)
                findings.ask(problem, self._cure(self._names.nearest(home)), "sites")

    def of(self, line: Line) -> str | None:
        if home := self._found[line.site]:
            return home
        if is_nothing(line.site):
            problem, cure = Message("The home is missing."), Message("Fill it in.")
            self._findings.reject(line, problem, cure, topic="fill_down")
        elif line.surplus_cells:
            problem = Message("The row has fewer cells than the others, and names no known home.")
            self._findings.reject(line, problem, Message("Put each value under its heading."))
        else:
            self._unknown[self._keys[line.site]].append(line)
        return None

    def report_unknown(self, heading: str) -> dict[str, str | None]:
        """After the last line. Gives each unknown name with the home that it most resembles."""
        if len(self._unknown) > MAX_SITES:
            problem = Message(
                "The column of homes holds more than {limit} unknown names.", limit=MAX_SITES
            )
            self._findings.ask(problem, Message("Choose the column that names the homes."), "site")
            return {}
        groups = {
            cell_text(lines[0].site)[:LONGEST_NAME]: lines for lines in self._unknown.values()
        }
        nearest = {name: self._names.nearest(name) for name in groups}
        is_doubtful = may_name_people(heading) and "site" not in self._choices.columns
        known = len({*self._found.values(), *nearest.values()} - {None})
        if is_doubtful and list(nearest.values()).count(None) > 2 * known:
            self._findings.ask(
                Message(
                    'Few or none of the names under "{heading}" are homes in the network. They '
                    "are not shown, because they may be patients.",
                    heading=heading,
                ),
                Message("Choose or confirm the column that names the homes."),
                "site",
            )
            return {}
        for name, lines in groups.items():
            self._reject(name, lines, nearest[name])
        return nearest

    def _reject(self, name: str, lines: list[Line], nearest: str | None) -> None:
        problem = Message('"{site}" is not a home in the network.', site=name)
        if fold(name) == fold(self._pharmacy):
            problem = Message('"{site}" is the pharmacy itself, not a home.', site=name)
        if len(lines) > 1:
            rows = row_list([line.row for line in lines])
            problem = Message("{problem} It stands in rows {rows}.", problem=problem, rows=rows)
        self._findings.reject(lines[0], problem, self._cure(nearest), name, "sites")

    def _cure(self, nearest: str | None) -> Message:
        if nearest is None:
            return Message("Say which home it is, or add it to the network.")
        return Message(
            'Did you mean "{home}"? Say which home it is, or add it to the network.', home=nearest
        )
