"""Prints the rate of reads through `drivekit serve` beside that of direct access, on the same link.

    make && python3 tests/bench/server.py [READS]

The link is slcan on a pseudo-terminal to `drivekit sim`, which answers at once: the hardest case for the server, since
a real bus is slower than either way to it. Both ways run the same script, in turns, and the median ratio is given.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DRIVEKIT = str(Path(os.environ.get("DRIVEKIT_BUILD", ROOT / "build")) / "drivekit")
DRIVE = str(ROOT / "docs" / "examples" / "inverter.xml")
ROUNDS = 15
SCRIPT = """
local function mark() io.write("mark\\n") io.flush() end
drive:read("status")
mark()
for _ = 1, tonumber(arg[1]) do drive:read("status") end
mark()
"""


def start(*arguments):
    return subprocess.Popen([DRIVEKIT, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                            text=True)


def rate(script, bus, reads):
    with start("run", DRIVE, script, "--bus", bus, "--", reads) as client:
        marks = [time.perf_counter() for _ in client.stdout]
    if client.returncode or len(marks) != 2:
        sys.exit(f"the reads on {bus} failed")
    return reads / (marks[1] - marks[0])


def compare(folder, reads):
    script = folder / "reads.lua"
    script.write_text(SCRIPT)
    direct, served = [], []
    with start("sim", DRIVE, "--bus", "slcan:pty") as simulator:
        try:
            bus = "slcan:" + simulator.stdout.readline().strip()
            for _ in range(ROUNDS):
                direct.append(rate(script, bus, reads))
                with start("serve", DRIVE, "--bus", bus, "--listen", folder / "socket") as server:
                    try:
                        server.stdout.readline()
                        served.append(rate(script, f"server:{folder}/socket", reads))
                    finally:
                        server.terminate()
        finally:
            simulator.terminate()
    ratios = [b / a for a, b in zip(direct, served)]
    print(f"direct {statistics.median(direct):7.0f} reads/s, server {statistics.median(served):7.0f} reads/s, "
          f"ratio {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


def main():
    reads = int(sys.argv[1]) if len(sys.argv) > 1 else 5000
    with tempfile.TemporaryDirectory(prefix="drivekit-") as folder:
        compare(Path(folder), reads)


if __name__ == "__main__":
    main()
