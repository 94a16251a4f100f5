"""Solves a problem that the probe wrote, with one of HiGHS's methods, and prints JSON.

Usage: highs.py FILE METHOD SECONDS LIMIT

It repeats for SECONDS, and prints an empty object if no solve ends within LIMIT.
"""

# SciPy has no type stubs, and the linters run without it.
# mypy: disable-error-code="import"

import json
import sys
import time

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_matrix

LIMIT_REACHED = 1


def best_solve(path: str, method: str, budget: float, limit: float) -> dict[str, float]:
    with open(path, "rb") as file:
        rows, unknowns, terms = np.fromfile(file, np.int32, 3)
        starts, indices = (np.fromfile(file, np.int32, count) for count in (rows + 1, terms))
        values, target, above, below = (
            np.fromfile(file, np.float64, count) for count in (terms, rows, rows, rows)
        )
    # The dual is far smaller than the primal: maximise target'y, with R'y = 0 and y in a box.
    dual = {
        "c": -target,
        "A_eq": csc_matrix((values, indices, starts), (unknowns, rows)),
        "b_eq": np.zeros(unknowns),
        "bounds": np.column_stack((-below, above)),
    }
    best: dict[str, float] = {}
    end = time.perf_counter() + budget
    while True:
        start = time.perf_counter()
        result = linprog(**dual, method=method, options={"time_limit": limit})
        seconds = time.perf_counter() - start
        if result.status == LIMIT_REACHED:
            return best
        if not result.success:
            sys.exit(result.message)
        best = {"seconds": min(seconds, best.get("seconds", seconds)), "objective": -result.fun}
        if time.perf_counter() > end:
            return best


if __name__ == "__main__":
    print(json.dumps(best_solve(sys.argv[1], sys.argv[2], *map(float, sys.argv[3:5]))))
