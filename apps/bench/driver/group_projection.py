"""Counts for one surface on up to 16 ranks, and a projection from them to many more.

The ranks share this machine's cores, so only their counts mean anything, and not their times.
Messages are counted by Open MPI's monitoring.
"""

import math
import re

from context import Context, on_ranks
from group_spread import write_surface
from process import Json, Run, run, tell
from table import Column, Table, duration, megabytes

SIDE = 1000
MEASURED = (2, 4, 8, 16)
PROJECTED = (64, 1024)
BYTES_A_SECOND = 1e9  # assumed, from one rank
SECONDS_A_MESSAGE = 5e-6  # assumed


def giga(count: float) -> str:
    return f"{count / 1e9:.3g}"


COLUMNS = [
    Column("ranks", "Ranks"),
    Column("basis", "Counts"),
    Column("flops", "Block: GFlop", giga),
    Column("entries", "Million entries", lambda count: f"{count / 1e6:.3g}"),
    Column("unknowns", "Interface: unknowns", "{:,.0f}".format),
    Column("interface_flops", "GFlop", giga),
    Column("sent_bytes", "Sent", megabytes),
    Column("messages", "Messages", "{:,.0f}".format),
    Column("peak_bytes", "Peak a rank", megabytes),
    Column("best_seconds", "Iteration: at best", duration),
    Column("poor_seconds", "Poorly", duration),
]

NOTES = (
    "A million cells. Counts are for one iteration, and but for the interface's are of the busiest "
    "rank. Every time is a projection: at best MUMPS gains in proportion to the ranks, and poorly "
    "by their square root."
)


def iterate(context: Context, words: list[object], ranks: int, count: int) -> tuple[Run, Json]:
    """The run, and what each rank sent."""
    prefix = context.scratch / f"sent-{ranks}-{count}"
    settings = {"enable": 1, "enable_output": 3, "filename": prefix}
    launch = [*on_ranks(ranks), "--oversubscribe"]
    for name, value in settings.items():
        launch += ["--mca", f"pml_monitoring_{name}", value]
    views = ["-ksp_view", f":{context.scratch}/view", "-log_view", f":{context.scratch}/log"]
    fit = ["smooth", *words, "--solver", "petsc", "--max-iterations", count, *views]
    done = run([*launch, *context.marzipan(fit)], statuses=(1,))
    pattern = r"^[EI]\s+\d+\s+\d+\s+(\d+) bytes\s+(\d+) msgs"
    sent = [re.findall(pattern, (context.scratch / f"{prefix.name}.{rank}.prof").read_text(), re.M)
            for rank in range(ranks)]
    return done, {key: [sum(int(peer[at]) for peer in peers) for peers in sent]
                  for at, key in enumerate(("sent_bytes", "messages"))}


def reported(context: Context, file: str, pattern: str) -> float:
    return float(re.findall(pattern, (context.scratch / file).read_text())[0])


def counts(context: Context, words: list[object], ranks: int) -> Json:
    tell(f"counting on {ranks} ranks")
    probe = [context.build / "marzipan_bench", "blocks", *words]
    row = run([*on_ranks(ranks), "--oversubscribe", *probe]).answer
    (_, once), (done, twice) = (iterate(context, words, ranks, count) for count in (1, 2))
    for key in once:
        row[key] = max(after - before for before, after in zip(once[key], twice[key]))
    return row | {
        "ranks": ranks,
        "basis": "measured",
        "unknowns": reported(context, "view", r"rows=(\d+)"),
        "interface_flops": reported(context, "view", r"RINFOG\(3\).*: (\S+)"),
        "interface_seconds": reported(context, "log", r"MatCholFctrNum +\d+ \S+ (\S+)") / 2,
        "peak_bytes": done.peak_bytes,
    }


def project(last: Json, ranks: int, whole: Json) -> Json:
    """A block's side goes as the root of its cells, and the interface takes the work it sheds."""
    more = ranks / last["ranks"]
    flops = last["flops"] / more**1.5
    bytes_an_entry = whole["peak_bytes"] / whole["entries"]  # all else stays as it is
    shed = last["ranks"] * last["flops"] - ranks * flops
    return {
        "ranks": ranks,
        "basis": "projected",
        "flops": flops,
        "entries": last["entries"] / more,
        "unknowns": last["unknowns"] * (math.sqrt(ranks) - 1) / (math.sqrt(last["ranks"]) - 1),
        "interface_flops": max(last["interface_flops"] + shed, whole["flops"] - ranks * flops),
        "sent_bytes": last["sent_bytes"],  # the top separators do not shrink
        "messages": last["messages"] * more,
        "peak_bytes": last["peak_bytes"] - last["entries"] * (1 - 1 / more) * bytes_an_entry,
    }


def measure(context: Context) -> Table:
    words = write_surface(context, SIDE)
    first, fourth = (run(context.marzipan(["smooth", *words, "--max-iterations", count]),
                         statuses=(1,)) for count in (1, 4))
    alone = (fourth.seconds - first.seconds) / 3
    whole = context.probe(["blocks", *words]).answer | {"peak_bytes": fourth.peak_bytes}
    rows = [counts(context, words, ranks) for ranks in MEASURED]
    rows += [project(rows[-1], ranks, whole) for ranks in PROJECTED]
    # On two ranks, each with a core, MUMPS leaves the one dense front to one of them.
    mumps_rate = rows[0]["interface_flops"] / rows[0]["interface_seconds"]
    for row in rows:
        own = alone * row["entries"] / whole["entries"]
        own += row["sent_bytes"] / BYTES_A_SECOND + row["messages"] * SECONDS_A_MESSAGE
        for key, power in (("best_seconds", 1), ("poor_seconds", 0.5)):
            row[key] = own + row["interface_flops"] / mumps_rate / (row["ranks"] / 2) ** power
    notes = (f"{NOTES} On one core an iteration has {giga(whole['flops'])} GFlop and takes "
             f"{duration(alone)}, and MUMPS does {giga(mumps_rate)} GFlop a second.")
    return Table("One surface on many ranks: a projection", COLUMNS, rows, notes)
