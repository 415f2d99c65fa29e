"""Runs libFuzzer targets side by side: run.py SECONDS TARGET...

A target starts from tests/fuzz/seeds/NAME, which also keeps each input that once found a fault. What it learns stays
beside its program, for the next run.
"""
import concurrent.futures
import os
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def run(program, seconds):
    name = program.name.removeprefix("fuzz_")
    corpus = program.parent / "corpus" / name
    corpus.mkdir(parents=True, exist_ok=True)
    words = HERE / f"{name}.dict"
    command = [program, corpus, HERE / "seeds" / name, f"-max_total_time={seconds}", "-timeout=60", "-max_len=16384",
               "-print_final_stats=1", f"-artifact_prefix={program}-"] + ([f"-dict={words}"] if words.exists() else [])
    done = subprocess.run(command, cwd=HERE.parents[1], capture_output=True, text=True, errors="replace")
    runs = re.search(r"number_of_executed_units: (\d+)", done.stderr)
    if done.returncode or not runs:
        return False, f"FAIL {name}\n{done.stderr[-6000:]}"
    return True, f"ok   {name} ({runs[1]} inputs)"


def main(seconds, *programs):
    results = []
    with concurrent.futures.ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count()))) as pool:
        for passed, text in pool.map(lambda program: run(Path(program).resolve(), seconds), programs):
            print(text, flush=True)
            results.append(passed)
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
