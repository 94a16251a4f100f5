"""How the time and memory of `import` grow with its input."""

import filecmp
import random
from pathlib import Path

from context import Context
from process import Json, best_run
from table import Column, Table, duration, megabytes

COUNTRIES = (14, 140)
YEARS = range(1870, 2020)
AGES = range(111)

COLUMNS = [
    Column("case", "Input"),
    Column("input_bytes", "Size", megabytes),
    Column("seconds", "Time", duration),
    Column("megabytes_per_second", "MB/s", "{:.0f}".format),
    Column("peak_bytes", "Peak", megabytes),
    Column("peak_per_input_byte", "Peak / size", "{:.2f}".format),
]


def hmd_table(level: float, draws: random.Random) -> str:
    lines = ["  Year          Age             Female            Male           Total"]
    for year in YEARS:
        for age in AGES:
            female, male = (level * draws.uniform(0.5, 1.5) for _ in range(2))
            label = f"{age}+" if age == AGES[-1] else f"{age} "
            lines.append(f"{year:6}{label:>13}{female:20.2f}{male:16.2f}{female + male:16.2f}")
    return "\n".join(lines) + "\n"


def write_countries(folder: Path, count: int) -> None:
    draws = random.Random(1)
    files = {
        "Deaths_1x1.txt": ("Deaths", hmd_table(500, draws)),
        "Exposures_1x1.txt": ("Exposure to risk", hmd_table(50_000, draws)),
    }
    for number in range(count):
        code = "X" + chr(ord("A") + number // 26) + chr(ord("A") + number % 26)
        (folder / code).mkdir(parents=True)
        for name, (title, table) in files.items():
            (folder / code / name).write_text(f"{code}, {title} (period 1x1)\n\n{table}")


def measure_import(context: Context, case: str, source: Path, target: Path) -> Json:
    size = sum(file.stat().st_size for file in [source, *source.rglob("*")] if file.is_file())
    run = best_run([context.build / "marzipan", "import", source, "-o", target, "--quiet"])
    return {
        "case": case,
        "input_bytes": size,
        "seconds": run.seconds,
        "megabytes_per_second": size / run.seconds / 1e6,
        "peak_bytes": run.peak_bytes,
        "peak_per_input_byte": run.peak_bytes / size,
    }


def measure(context: Context) -> Table:
    rows = []
    cube, table, again = (context.scratch / name for name in ("a.h5", "a.csv", "b.h5"))
    for count in COUNTRIES:
        folder = context.scratch / f"hmd-{count}"
        write_countries(folder, count)
        rows.append(measure_import(context, f"{count} countries, HMD files", folder, cube))
        best_run([context.build / "marzipan", "export", cube, "-o", table, "--quiet"], budget=0)
        rows.append(measure_import(context, f"{count} countries, one CSV", table, again))
        same = filecmp.cmp(cube, again, shallow=False)
        context.check(same, f"{count} countries do not come back from export as they were")
    notes = f"Made-up countries of {len(AGES)} ages by {len(YEARS)} years, each into one cube."
    return Table("Import", COLUMNS, rows, notes)
