"""Runs the programs under measurement in turns, and prints their ratios."""
import contextlib
import os
import shlex
import statistics
import subprocess
import sys
import time
from collections import namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DRIVEKIT_BUILD", ROOT / "build"))
DRIVEKIT = BUILD / "drivekit"
BY_CPU = os.environ.get("CLOCK") == "cpu"
MOST_ROUNDS = 31

Cost = namedtuple("Cost", "time memory wall")


def peer(variable):
    """The command in that environment variable, or None."""
    return shlex.split(os.environ.get(variable, "")) or None


def output(*command):
    words = list(map(str, command))
    done = subprocess.run(words, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{shlex.join(words)} failed:\n{done.stderr[-2000:]}")
    return done.stdout


def numbers(*command):
    return [float(word) for word in output(*command).split()]


def cost(*command):
    wall, cpu, kibibytes = numbers(BUILD / "bench" / "measure", *command)
    return Cost(cpu if BY_CPU else wall, kibibytes * 1024, wall)


def start(*arguments):
    return subprocess.Popen([DRIVEKIT, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                            text=True)


@contextlib.contextmanager
def running(*arguments):
    """A simulator or a server, from when it is ready. Gives its first line."""
    with start(*arguments) as process:
        try:
            yield process.stdout.readline().strip() or sys.exit(f"drivekit {arguments[0]} did not start")
        finally:
            process.terminate()


def in_turns(seconds, *trials):
    """Calls the trials one after another, in as many rounds as fit the time. Gives the results of each; for a trial
    that is None, as for an absent peer, there are none."""
    results = [[] for _ in trials]
    begun = time.monotonic()
    for rounds in range(1, MOST_ROUNDS + 1):
        for trial, result in zip(trials, results):
            if trial:
                result.append(trial())
        if (time.monotonic() - begun) * (rounds + 1) / rounds > seconds:
            break
    return results


def duration(seconds):
    factor, unit = next((f, u) for f, u in ((1, "s"), (1e3, "ms"), (1e6, "us"), (1e9, "ns"))
                        if seconds * f >= 1 or u == "ns")
    return f"{seconds * factor:.3g} {unit}"


def size(count):
    return f"{count / 2**20:.0f} MiB"


class Table:
    LINE = "{:<46} {:>9} {:>9} {:>7} {:>16} {:>7}  {}"

    def __init__(self):
        self.verdicts = []
        self.line("", "this", "against", "ratio", "range (rounds)", "target", "")

    def line(self, *cells):
        print(self.LINE.format(*cells).rstrip(), flush=True)

    def compare(self, title, ours, theirs, most=None, show=duration):
        """The median of the rounds' ratios, beside the most that it should be."""
        if theirs:
            ratios = [a / b for a, b in zip(ours, theirs)]
            ratio = statistics.median(ratios)
            cells = [show(statistics.median(theirs)), f"{ratio:.3g}",
                     f"{min(ratios):.3g}-{max(ratios):.3g} ({len(ratios)})"]
            verdict = "" if most is None else "met" if ratio <= most else "MISSED"
        else:
            cells, verdict = ["", "", ""], "no peer"
        if most:
            self.verdicts.append(verdict)
        self.line(title, show(statistics.median(ours)), *cells, f"<= {most}" if most else "", verdict)

    def compare_costs(self, title, ours, theirs, most_time=None, most_memory=None):
        self.compare(f"{title}, time", [c.time for c in ours], [c.time for c in theirs], most_time)
        self.compare(f"{title}, memory", [c.memory for c in ours], [c.memory for c in theirs], most_memory, size)

    def expect_none(self, title, count):
        self.verdicts.append("MISSED" if count else "met")
        self.line(title, count, "", "", "", "0", self.verdicts[-1])

    def close(self):
        met, missed, open_ = map(self.verdicts.count, ("met", "MISSED", "no peer"))
        print(f"Targets: {met} met, {missed} missed" + (f", {open_} without a peer (docs/speed.md)" if open_ else ""))
