"""Time Clausework beside its peers, and print the tables of docs/speed.md. Exits 1 on a miss.

Every run is a process of its own. This one imports nothing large, since a process's peak memory
counts that of its parent. It needs Linux or macOS.
"""

import argparse
import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from statistics import median

HERE = Path(__file__).parent
MILLION, TENTH = 1_000_000, 100_000
OUR_REPORTS, THEIR_REPORTS, THEIR_ANSWERS = 300, 30, 3000
MOST_MEGABYTES = 500
EDITS, SLOWEST_EDIT = 100, 200
MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024

Run = namedtuple("Run", "seconds megabytes output")


def python(*arguments, exits=(0,)):
    start = time.perf_counter()
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in exits:
        sys.exit(f"failed: {' '.join(command)}")
    return Run(seconds, usage.ru_maxrss * MAXRSS_BYTES / 1e6, output)


def in_process(name, count):
    run = python(HERE / "contenders.py", name, count)
    return run._replace(seconds=float(run.output))


def race(rounds, **contenders):
    """The median time and greatest memory of each. They take turns, so that load falls on all."""
    turns = [{name: run() for name, run in contenders.items()} for _ in range(rounds)]
    return [
        Run(median(t[name].seconds for t in turns), max(t[name].megabytes for t in turns), "")
        for name in contenders
    ]


def batch(table, count, target):
    job = HERE / "schedule.toml"
    run = python("-m", "clausework", "batch", job, table, "-o", target, exits=(0, 1))
    with target.open("rb") as file:
        assert sum(1 for _ in file) == count + 1, "the batch did not write every row"
    target.unlink()
    return run


class Benchmark:
    """Each measure adds rows to the tables."""

    def __init__(self, folder, rounds):
        self.folder, self.rounds = folder, rounds
        self.ratios, self.growth, self.edits, self.missed = [], [], [], False

    def ratio(self, measure, ours, peer, theirs, speed, target=None):
        """`speed` is how many times as fast as the peer Clausework is."""
        is_missed = target is not None and speed < target
        self.missed |= is_missed
        aim = f"{target:.2g}, {'missed' if is_missed else 'met'}" if target else "none"
        self.ratios.append((measure, ours, peer, theirs, f"{speed:.2f}", aim))

    def rates(self, measure, ours, peer, theirs, target=None):
        shown = [f"{float(f'{rate:.3g}'):,.0f} a second" for rate in (ours, theirs)]
        self.ratio(measure, shown[0], peer, shown[1], ours / theirs, target)

    def times(self, measure, ours, peer, theirs, target):
        shown = [f"{run.seconds:.2f} s" for run in (ours, theirs)]
        self.ratio(measure, shown[0], peer, shown[1], theirs.seconds / ours.seconds, target)

    def grows(self, measure, small, large):
        times = [f"{run.seconds:.3g} s" for run in (small, large)]
        memory = [f"{run.megabytes:.0f} MB" for run in (small, large)]
        self.growth.append((measure, *times, f"{large.seconds / small.seconds:.1f}", *memory))

    def start(self):
        job, report = HERE / "example.toml", self.folder / "example.html"
        contenders = {
            "ours": partial(python, "-m", "clausework", "run", job, "-o", report),
            "theirs": partial(python, HERE / "with_handcalcs.py", self.folder / "example.tex"),
        }
        _, warming = (run() for run in contenders.values())
        assert round(float(warming.output)) == 102, "the paper's strength is 102 kips"
        ours, theirs = race(3 * self.rounds, **contenders)
        self.times("whole process, job to HTML", ours, "handcalcs with forallpeople", theirs, 1)

    def reports(self):
        ours, theirs = race(
            self.rounds,
            ours=partial(in_process, "our reports", OUR_REPORTS),
            theirs=partial(in_process, "efficalc reports", THEIR_REPORTS),
        )
        ours, theirs = OUR_REPORTS / ours.seconds, THEIR_REPORTS / theirs.seconds
        self.rates("HTML reports, in process", ours, "efficalc", theirs, 10)

    def table(self):
        small, large, whole, bare = race(
            self.rounds,
            small=partial(in_process, "our table", TENTH),
            large=partial(in_process, "our table", MILLION),
            whole=partial(in_process, "NumPy", MILLION),
            bare=partial(in_process, "NumPy equations", MILLION),
        )
        measure, ours = "`calculate_table`, a million rows", MILLION / large.seconds
        self.rates(measure, ours, "NumPy, with a status", MILLION / whole.seconds, 1 / 4)
        self.rates("the same", ours, "NumPy, equations alone", MILLION / bare.seconds)
        self.grows("`calculate_table`", small, large)

    def search(self):
        small, theirs = race(
            self.rounds,
            small=partial(in_process, "our search", TENTH),
            theirs=partial(in_process, "efficalc answers", THEIR_ANSWERS),
        )
        ours, theirs = TENTH / small.seconds, THEIR_ANSWERS / theirs.seconds
        self.rates("Mode 3 search, 100,000 rows", ours, "efficalc, unrendered", theirs, 10)
        self.grows("Mode 3 search", small, in_process("our search", MILLION))

    def batch(self):
        tables = {count: self.folder / f"{count}.csv" for count in (TENTH, MILLION)}
        for count, table in tables.items():
            python(HERE / "cases.py", table, count)
        target = self.folder / "out.csv"
        small, large, theirs = race(
            self.rounds,
            small=partial(batch, tables[TENTH], TENTH, target),
            large=partial(batch, tables[MILLION], MILLION, target),
            theirs=partial(python, HERE / "with_csv.py", tables[MILLION], self.folder / "copy.csv"),
        )
        self.times("`batch`, a million rows of CSV", large, "a copy with `csv`", theirs, 1 / 3)
        self.grows("`batch`", small, large)
        if large.megabytes >= MOST_MEGABYTES:
            self.missed = True
            print(f"`batch` took over {MOST_MEGABYTES} MB", file=sys.stderr)

    def form(self):
        for line in python(HERE / "edits.py", EDITS).output.splitlines():
            rule, *seconds = line.split()
            usual, slow = (1000 * float(each) for each in seconds)
            self.missed |= slow > SLOWEST_EDIT
            aim = f"{SLOWEST_EDIT} ms, {'missed' if slow > SLOWEST_EDIT else 'met'}"
            self.edits.append((f"`{rule}`", f"{usual:.0f} ms", f"{slow:.0f} ms", aim))


def print_table(headings, rows):
    print("", f"| {' | '.join(headings)} |", "|---" * len(headings) + "|", sep="\n")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def main():
    measures = ["start", "reports", "table", "search", "batch", "form"]
    parser = argparse.ArgumentParser(description="Time Clausework beside its peers.")
    parser.add_argument("--only", action="append", choices=measures, help="repeatable")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each contender")
    options = parser.parse_args()
    packages = ("clausework", "numpy", "handcalcs", "forallpeople", "efficalc")
    print(f"Python {platform.python_version()},", ", ".join(f"{p} {version(p)}" for p in packages))
    print(f"{platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.2f}")
    # pip wrote the peers' bytecode. A checkout may have none.
    compileall.compile_dir(Path(find_spec("clausework").origin).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CLAUSEWORK_CACHE"] = folder
        python(HERE / "contenders.py")
        benchmark = Benchmark(Path(folder), options.rounds)
        for measure in options.only or measures:
            getattr(benchmark, measure)()
    print_table(
        ("measure", "Clausework", "peer", "the peer's", "times as fast", "target"), benchmark.ratios
    )
    print_table(
        ("", "100,000 rows", "a million", "times as long", "peak at 100,000", "at a million"),
        benchmark.growth,
    )
    print_table(("edits in the form", "median", "95% within", "target"), benchmark.edits)
    sys.exit(benchmark.missed)


if __name__ == "__main__":
    main()
