"""Runs clang-tidy, in parallel, on every source that is or includes one of the named files.

Usage: tidy.py BUILD_FOLDER FILE...

A pass is remembered in the user's cache folder, under a key of all that could change it: the
linter, its settings, the compiler flags, and the content of every file that the source includes.
The key leaves out where the clone is, so a fresh clone reuses it.
"""

import functools
import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "marzipan" / "tidy"
# The flags are GCC's, and its warnings are the ones that count.
TIDY = ["clang-tidy", "--quiet", "--extra-arg=-w"]


@dataclass(frozen=True)
class Source:
    path: Path
    folder: Path  # where the compiler runs
    command: list[str]  # without the output file


def read_sources(build: Path) -> list[Source]:
    sources = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        command = shlex.split(entry["command"])
        output = command.index("-o")
        del command[output : output + 2]
        sources.append(Source(Path(entry["file"]).resolve(), Path(entry["directory"]), command))
    return sources


def dependencies(source: Source) -> list[Path]:
    """The source and all that it includes, from the compiler's rule for make."""
    rule = subprocess.run(
        [*source.command, "-M"], cwd=source.folder, stdout=subprocess.PIPE, text=True, check=True
    ).stdout
    names = shlex.split(rule.replace("\\\n", " "))[1:]
    return [(source.folder / name).resolve() for name in names]


@functools.cache
def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@functools.cache
def linter_identity() -> str:
    about = subprocess.run([TIDY[0], "--version"], stdout=subprocess.PIPE, text=True, check=True)
    version = [line for line in about.stdout.splitlines() if "version" in line]
    return " ".join([*version, *TIDY, digest(ROOT / ".clang-tidy")])


def cache_entry(source: Source, build: Path, files: list[Path]) -> Path:
    flags = " ".join(source.command).replace(str(build), "BUILD").replace(str(ROOT), "ROOT")
    key = "\n".join([linter_identity(), flags, *map(digest, files)])
    return CACHE / hashlib.sha256(key.encode()).hexdigest()


def remember(entry: Path) -> None:
    try:
        entry.parent.mkdir(parents=True, exist_ok=True)
        entry.touch()
    except OSError:
        pass  # a read-only home costs time and nothing else


def check(source: Source, build: Path, wanted: set[Path]) -> str:
    """Returns "skipped", "cached", "passed" or "failed"."""
    if source.path not in wanted and all(path.suffix == ".cpp" for path in wanted):
        return "skipped"
    try:
        files = dependencies(source)
    except subprocess.CalledProcessError:
        return "failed"  # the compiler has said why
    if wanted.isdisjoint(files):
        return "skipped"
    entry = cache_entry(source, build, files)
    if entry.exists():
        return "cached"
    result = subprocess.run([*TIDY, "-p", build, source.path], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
        return "failed"
    remember(entry)
    return "passed"


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    wanted = {Path(name).resolve() for name in sys.argv[2:]}
    sources = read_sources(build)
    unbuilt = {path for path in wanted if path.suffix == ".cpp"} - {each.path for each in sources}
    for path in sorted(unbuilt):
        print(f"{path}: error: no target in {build} compiles this file")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        outcomes = list(pool.map(lambda source: check(source, build, wanted), sources))
    counts = (f"{outcomes.count(word)} {word}" for word in ("passed", "cached", "failed"))
    print("clang-tidy:", ", ".join(counts))
    return 1 if unbuilt or "failed" in outcomes else 0


if __name__ == "__main__":
    sys.exit(main())
