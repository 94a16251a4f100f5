"""Times marzipan against other solvers and against the machine, and checks the answers.

Prints a table for each group, then the same as JSON. The status is 1 if an answer is wrong or a
measurement fails; a missed target is only shown.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import group_adaptive
import group_crossover
import group_growth
import group_import
import group_kernel
import group_packages
import group_peers
import group_projection
import group_ranks
import group_splines
import group_spread
import group_threads
import machine
from cases import LARGE, SMALL
from context import Context
from process import Failure, Json, tell
from table import Table

ROOT = Path(__file__).resolve().parents[3]

# To add a group, write a module with a `measure` and list it here.
GROUPS: dict[str, Callable[[Context], Table]] = {
    "peers": group_peers.measure,
    "splines": group_splines.measure,
    "adaptive": group_adaptive.measure,
    "threads": group_threads.measure,
    "ranks": group_ranks.measure,
    "spread": group_spread.measure,
    "kernel": group_kernel.measure,
    "crossover": group_crossover.measure,
    "growth": group_growth.measure,
    "import": group_import.measure,
    "packages": group_packages.measure,
    "million": group_spread.measure_million,
    "projection": group_projection.measure,
}
ONLY_IF_NAMED = ("million", "projection")


def group_names(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in GROUPS:
            choices = ", ".join(GROUPS)
            raise argparse.ArgumentTypeError(f"there is no group '{name}'; choose from {choices}")
    return names


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="jobs/bench.sh", description=__doc__)
    add = parser.add_argument
    add("data", nargs="?", type=Path, default=ROOT / "data/denmark.csv",
        metavar="HMD_COUNTRY_FOLDER", help="default: the Danish sample")
    add("--json", type=Path, metavar="FILE", help="write the JSON here instead of printing it")
    add("--only", type=group_names, default=[name for name in GROUPS if name not in ONLY_IF_NAMED],
        metavar="GROUP,...", help=f"any of {', '.join(GROUPS)}")
    add("--build", type=Path, default=ROOT / "build", metavar="FOLDER",
        help="where marzipan and marzipan_bench are (default: build)")
    arguments = parser.parse_args()
    if arguments.json and (arguments.json.is_dir() or not arguments.json.parent.is_dir()):
        parser.error(f"--json: {arguments.json} must be a file in a folder that exists")
    return arguments


def describe_data(context: Context) -> Json:
    facts = {"data": f"{context.population} females, {context.whole}"}
    clipped = [
        f"{window.within(context.whole)} for {window}"
        for window in (SMALL, LARGE)
        if window.within(context.whole) != window
    ]
    if clipped:
        facts["clipped"] = "to what the data hold, " + "; ".join(clipped)
    return facts


def benchmark(context: Context, groups: list[str]) -> Json:
    setting = machine.describe(context) | describe_data(context)
    print("\n".join(f"{key:<10}{value}" for key, value in setting.items()), flush=True)
    tables = {}
    for name in groups:
        tell(f"\nMeasuring {name}")
        try:
            table = GROUPS[name](context)
        except Failure as failure:
            context.check(False, f"{name}: {failure}")
            continue
        print(f"\n{table}", flush=True)
        tables[name] = table.as_json()
    return {**setting, "groups": tables, "failures": context.failures}


def main() -> int:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="marzipan-bench-") as scratch:
        try:
            context = Context(arguments.build, arguments.data, Path(scratch))
        except Failure as failure:
            tell(f"error: {failure}")
            return 2
        results = benchmark(context, arguments.only)
    if arguments.json:
        arguments.json.write_text(json.dumps(results, indent=2) + "\n")
    else:
        print(f"\n{json.dumps(results)}")
    if context.failures:
        tell("\nThe benchmark failed:\n  " + "\n  ".join(context.failures))
    return 1 if context.failures else 0


if __name__ == "__main__":
    sys.exit(main())
