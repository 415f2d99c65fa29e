"""Runs cmocka programs and unittest files side by side, shows what failed or was skipped, and prints one total."""
import concurrent.futures
import os
import re
import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parent
SECONDS = 900


def run(path):
    """Returns the numbers passed, failed and skipped, and the text worth showing."""
    is_python = path.endswith(".py")
    command = [sys.executable, "-B", "-m", "unittest", "-v", path] if is_python else [path]
    # A sanitizer's exit status must not pass for one of the program's own.
    environment = dict(os.environ, PYTHONPATH=str(TESTS / "support"), ASAN_OPTIONS="exitcode=99",
                       UBSAN_OPTIONS="exitcode=99:print_stacktrace=1")
    environment.pop("DRIVEKIT_BUS", None)
    try:
        done = subprocess.run(command, cwd=TESTS.parent, env=environment, stdin=subprocess.DEVNULL, timeout=SECONDS,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    except subprocess.TimeoutExpired:
        return 0, 1, 0, f"did not end within {SECONDS} s"
    if is_python:
        total = sum(map(int, re.findall(r"^Ran (\d+) test", done.stdout, re.M)))
        skips = re.findall(r"^(\w+) .*?(?:\n.*?)?\.\.\. (skipped .*)$", done.stdout, re.M)
        skipped = sum(map(int, re.findall(r"^(?:OK|FAILED) \(.*skipped=(\d+)", done.stdout, re.M)))
        failed = len(set(re.findall(r"^(?:FAIL|ERROR): (\w+ \(.*?\))", done.stdout, re.M)))
        shown = "\n".join(sorted({f"    {reason}" for _, reason in skips}))
    else:
        total = len(re.findall(r"^\[ RUN +\]", done.stdout, re.M))
        skipped = len(set(re.findall(r"^\[ +SKIPPED \] (\w+)$", done.stdout, re.M)))
        failed = len(set(re.findall(r"^\[ +FAILED +\] (\w+)$", done.stdout, re.M)))
        shown = ""
    if done.returncode != 0 or total + skipped == 0:
        failed, shown = max(failed, 1), done.stdout
    return max(total - failed - skipped, 0), failed, skipped, shown


def main(paths):
    totals = [0, 0, 0]
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        for path, (*counts, shown) in zip(paths, pool.map(run, paths)):
            print(f"{'FAIL' if counts[1] else 'ok  '} {Path(path).name} ({counts[0]})", flush=True)
            if shown:
                print(shown, flush=True)
            totals = [total + count for total, count in zip(totals, counts)]
    print("{} passed, {} failed, {} skipped".format(*totals))
    return 1 if totals[1] or not paths else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
