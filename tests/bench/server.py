"""Reads through `drivekit serve` beside direct ones, on the same link.

The link is slcan on a pseudo-terminal to `drivekit sim`, which answers at once: the hardest case for the server, since
a real bus is slower than either way to it. Both ways run the same script.
"""
import sys
import time

from rig import ROOT, in_turns, running, start

DRIVE = ROOT / "docs" / "examples" / "inverter.xml"
READS = 2000
SCRIPT = """
local function mark() io.write("mark\\n") io.flush() end
drive:read("status")
mark()
for _ = 1, tonumber(arg[1]) do drive:read("status") end
mark()
"""


def time_per_read(script, bus):
    with start("run", DRIVE, script, "--bus", bus, "--", READS) as client:
        marks = [time.perf_counter() for _ in client.stdout]
    if client.returncode or len(marks) != 2:
        sys.exit(f"the reads on {bus} failed")
    return (marks[1] - marks[0]) / READS


def compare(table, folder):
    script = folder / "reads.lua"
    script.write_text(SCRIPT)
    with running("sim", DRIVE, "--bus", "slcan:pty") as port:
        def served():
            with running("serve", DRIVE, "--bus", f"slcan:{port}", "--listen", folder / "socket"):
                return time_per_read(script, f"server:{folder}/socket")

        table.compare("server: a read through it / direct",
                      *in_turns(5, served, lambda: time_per_read(script, f"slcan:{port}")), 2)
