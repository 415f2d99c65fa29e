"""Fails the Nth allocation of a command, or sends Ctrl-C there. DRIVEKIT_SWEEP=N tries N places instead of a few."""
import os
import re
import signal

from harness import FIXTURES, ROOT, description, item, var
from mishap_case import SANITIZED, MishapCase

PLACES = int(os.environ.get("DRIVEKIT_SWEEP", 3 if SANITIZED else 12))
MISHAPS = os.environ.get("DRIVEKIT_MISHAPS", "once onwards interrupt").split()
INVERTER, SERVO = (ROOT / "docs" / "examples" / name for name in ("inverter.xml", "servo.eds"))
COMPLETE = FIXTURES / "complete" / "complete.xml"
SIM = ("--bus", "sim", "--trace", "--timeout", 200)
OLD = b"the old file"


def downloads(done):
    """The SDO requests that write."""
    return set(re.findall(r"\b601\W+(2[0-9A-F].*)", done.stderr))


class NoMemory(MishapCase):
    def outcome(self, arguments, mishap, at):
        self.file("out", OLD)
        done = self.attempt(arguments, mishap, at)
        return done, {name: re.sub(rb"Date=\d{4}-.*", b"", data) for name, data in self.contents().items()}

    def sweep(self, *arguments, writes=False):
        good, expected = self.outcome(arguments, "once", 0)
        self.assertEqual(good.returncode, 0, good.stderr)
        self.assertEqual(bool(downloads(good)), writes)
        count = int(re.search(r"allocations: (\d+)", good.stderr)[1])
        step, faults, failures = -(-count // PLACES), [], 0
        for offset, mishap in enumerate(MISHAPS):
            for at in range(1 + offset * step // len(MISHAPS), count + 1, step):
                done, files = self.outcome(arguments, mishap, at)
                failures += done.returncode != 0
                killed = mishap == "interrupt" and done.returncode == -signal.SIGINT
                if done.returncode not in (0, 1, 3) and not killed:
                    fault = f"status {done.returncode}"
                elif "0x05040005" in done.stderr and done.returncode == 0:
                    continue  # The simulator ran out, and that is a drive's refusal like any other.
                elif done.returncode == 0 and (done.stdout, files) != (good.stdout, expected):
                    fault = "success with another result"
                elif done.returncode == 0 and downloads(good) - downloads(done) and "(out of" not in done.stderr:
                    fault = "success without a write"
                elif files not in (expected, {**expected, "out": OLD}):
                    fault = "a damaged or stray file"
                elif downloads(done) - downloads(good):
                    fault = "a wrong write"
                elif done.returncode > 0 and not re.search(r"memory|interrupt", done.stderr + done.stdout, re.I):
                    fault = "the cause is not named"
                else:
                    continue
                faults.append(f"{mishap} at {at} of {count}: {fault}: {done.stdout[:80]!r} {done.stderr[-120:]!r}")
        self.assertEqual(len(faults), 0, f"{arguments}\n" + "\n".join(faults))
        self.assertTrue(failures, "nothing was made to fail")

    def test_compile_drivecom(self):
        self.sweep("compile", COMPLETE, "-o", "out")

    def test_compile_eds_with_a_profile(self):
        self.sweep("compile", SERVO, "--profile", "cia402", "-o", "out")

    def test_compile_xdd_and_odva(self):
        slave = FIXTURES / "devicenet" / "slave.xml"
        for kind, source, name in (("xdd", SERVO, "a.xdd"), ("devicenet-eds", slave, "a.eds")):
            with self.subTest(kind):
                self.drivekit("gen", kind, source, "-o", name)
                self.sweep("compile", name, "-o", "out")

    def test_compile_fdcml3(self):
        self.sweep("compile", FIXTURES / "rules" / "fdcml-two-defaults.fdcml", "-o", "out")

    def dictionary(self):
        """So that the sweep spends its places on the command's own work."""
        self.drivekit("compile", INVERTER, "-o", "d.dkd")
        return "d.dkd"

    def test_generators(self):
        for kind in ("c", "eds", "dcf", "xdd", "devicenet-eds", "fdcml", "lua"):
            with self.subTest(kind):
                self.sweep("gen", kind, self.dictionary(), "-o", "out")

    def test_stylesheets(self):
        for kind in ("html", "nodeset"):
            with self.subTest(kind):
                self.sweep("gen", kind, self.dictionary(), "-o", "out")

    def test_dump_and_list(self):
        self.sweep("dump", self.dictionary(), "--json")
        self.sweep("list", "d.dkd")

    def test_read(self):
        self.sweep("read", self.dictionary(), "status", "current_limit", "control_mode", *SIM)

    def test_read_text_bytes_and_a_format(self):
        self.file("d.xml", description(
            item("p", "0x2000", "octetString", body="<const>0102</const>") + item("q", "0x2001")
            + item("r", "0x2002", "visibleString", body="<const>axis</const>"),
            var("x", "q", '<formatstring str="%.2f"/>')))
        self.drivekit("compile", "d.xml", "-o", "d.dkd")
        for form in ((), ("--json",)):
            self.sweep("read", "d.dkd", "x", "0x2000,0", "0x2002,0", *SIM, *form)

    def test_write(self):
        self.sweep("write", self.dictionary(), "current_limit=4.2", "speed_setpoint=1500", *SIM, writes=True)

    def test_backup(self):
        for kind in ("dcf", "drivepar"):
            with self.subTest(kind):
                self.sweep("backup", self.dictionary(), "-o", "out", "--format", kind, *SIM)

    def test_restore(self):
        self.drivekit("backup", self.dictionary(), "-o", "saved.dcf", *SIM)
        saved, count = re.subn(r"(?s)(\[2000sub2\].*?ParameterValue=)\w+", r"\g<1>41",
                               (self.folder / "saved.dcf").read_text(), 1)
        self.assertEqual(count, 1)
        for name, content in (("saved.dcf", saved), ("saved.txt", "0x2000,2=41\n")):
            with self.subTest(name):
                self.sweep("restore", "d.dkd", self.file(name, content), "--force", *SIM, writes=True)

    def test_script(self):
        self.file("s.lua", "drive:write('current_limit', 4.2) print(drive:read('current_limit'), drive:text('status'))")
        self.sweep("run", self.dictionary(), "s.lua", *SIM, writes=True)
