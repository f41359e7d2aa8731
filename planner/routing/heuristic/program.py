"""A small front for HiGHS, called directly because Pyomo would take longer than these solves."""

import math
from collections.abc import Iterable
from time import monotonic

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Row = tuple[ArrayLike, ArrayLike, float]  # columns, their factors, and the least of the sum

# What the dearest column costs inside HiGHS, whose tolerances must lie far below a flight's price.
DEAREST = 1e4


class Program:
    """Minimises over columns that run from zero to their `most`."""

    def __init__(self, costs: Floats, most: Floats) -> None:
        self.scale = DEAREST / (float(costs.max()) or 1.0)
        self.columns = np.arange(len(costs), dtype=np.int32)
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("threads", 1)  # HiGHS refuses a second number in one process
        self.highs.addVars(len(costs), np.zeros(len(costs)), most)
        self.highs.changeColsCost(len(costs), self.columns, costs * self.scale)

    def add(self, rows: Iterable[Row]) -> None:
        for columns, factors, least in rows:
            indices = np.asarray(columns, dtype=np.int32)
            values = np.ones(len(indices)) * factors
            self.highs.addRow(least, math.inf, len(indices), indices, values)

    def least_cost(self, deadline: float) -> float | None:
        """With fractions allowed. None when there is no solution, or no time."""
        if not self._run(deadline):
            return None
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return float(self.highs.getObjectiveValue()) / self.scale

    def whole_values(
        self, allowed: NDArray[np.bool_], below: float, most_nodes: int, deadline: float
    ) -> NDArray[np.bool_] | None:
        """The cheapest choice of allowed columns that it finds, looking only `below` that cost."""
        count, highs = len(self.columns), self.highs
        highs.changeColsBounds(count, self.columns, np.zeros(count), allowed.astype(float))
        highs.changeColsIntegrality(count, self.columns, np.ones(count, dtype=np.uint8))
        highs.clearSolver()
        highs.setOptionValue("objective_bound", below * self.scale)
        highs.setOptionValue("mip_max_nodes", most_nodes)
        highs.setOptionValue("mip_allow_restart", False)
        for heuristic in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
            highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
        if not self._run(deadline):
            return None
        is_found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        return self.values() > 0.5 if is_found else None

    def values(self) -> Floats:
        return np.array(self.highs.getSolution().col_value)

    def reduced_costs(self) -> Floats:
        """The least that using each column adds to the last `least_cost`."""
        return np.array(self.highs.getSolution().col_dual) / self.scale

    def _run(self, deadline: float) -> bool:
        seconds = deadline - monotonic()
        if seconds > 0:
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
            self.highs.run()
        return seconds > 0
