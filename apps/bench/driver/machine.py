"""The hardware and software that the figures belong to."""

import functools
import os
import platform
import sys
from dataclasses import dataclass
from pathlib import Path

from context import Context
from process import Environment, Failure, Json, run, tell

R_VERSIONS = 'cat(format(packageVersion("quantreg")), "on R", format(getRversion()))'


def cpu_field(name: str) -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        key, _, value = line.partition(":")
        if key.strip() == name:
            return value.strip()
    return ""


def cores() -> int:
    return len(os.sched_getaffinity(0))


def has_avx512() -> bool:
    return {"avx512f", "avx512vl", "avx512dq", "avx512bw"} <= set(cpu_field("flags").split())


def version(*command: str) -> str:
    try:
        return run(command).output.strip()
    except Failure:
        return "absent"


def describe(context: Context) -> Json:
    cpu = cpu_field("model name") or platform.machine()
    if family := cpu_field("cpu family"):  # a virtual machine may give only the brand
        cpu += f" (family {family}, model {cpu_field('model')})"
    return {
        "cpu": cpu,
        "cores": cores(),
        **context.about,
        "quantreg": version("Rscript", "-e", R_VERSIONS),
        "scipy": version(sys.executable, "-c", "import scipy; print(scipy.__version__)"),
    }


@dataclass(frozen=True)
class Blas:
    environment: Environment
    gemm: Json  # the kernel's name, and its GFlop/s in "double" and "single"


@functools.cache
def best_blas(context: Context) -> Blas:
    """The fastest kernel that multiplies rightly.

    OpenBLAS falls back to a slow one on a processor newer than itself, and a site may pin one.
    Either would flatter us, beside the matrix multiply and beside CHOLMOD.
    """
    unpinned = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")}
    choices = [dict(os.environ)]
    if unpinned not in choices:
        choices.append(unpinned)
    if has_avx512():
        choices.append({**unpinned, "OPENBLAS_CORETYPE": "SkylakeX"})
    elif {"avx2", "fma"} <= set(cpu_field("flags").split()):
        choices.append({**unpinned, "OPENBLAS_CORETYPE": "Haswell"})
    working = []
    for environment in choices:
        try:
            working.append(Blas(environment, context.probe(["gemm"], environment).answer))
        except Failure as failure:
            tell(f"note: passing over a BLAS kernel: {failure}")
    if not working:
        raise Failure("no BLAS kernel works")
    return max(working, key=lambda blas: float(blas.gemm["double"]))
