"""A full disk, a closed pipe and Ctrl-C: an error, no damaged or stray file, and the old file whole."""
import os
import re
import signal

from eds_case import eds, entry
from harness import ROOT
from mishap_case import MishapCase

INVERTER, SERVO = (ROOT / "docs" / "examples" / name for name in ("inverter.xml", "servo.eds"))
SIM = ("--bus", "sim")
FORMATS = ("c", "eds", "dcf", "xdd", "devicenet-eds", "fdcml", "html", "nodeset", "lua")


class NoRoom(MishapCase):
    def drive_with_a_file(self):
        drive = self.file("drive/files.eds", eds(entry("5F40", 7)))
        bus = "slcan:" + self.start("sim", drive, "--bus", "slcan:pty").stdout.readline().strip()
        self.drivekit("files", "put", "A.TXT", "-", "--bus", bus, stdin="a line\n" * 20)
        return "--bus", bus, "--timeout", 20000

    def savers(self):
        """Commands that take the name of their output last."""
        return [("compile", INVERTER, "-o"), *(("gen", kind, INVERTER, "-o") for kind in FORMATS),
                *(("backup", INVERTER, *SIM, "--format", kind, "-o") for kind in ("dcf", "drivepar")),
                ("files", "get", *self.drive_with_a_file(), "--force", "A.TXT")]

    def test_a_full_disk_leaves_what_was_there(self):
        self.file("old", "whole")
        for command in self.savers():
            for name, cause in (("old", "File too large"), ("new", "File too large"), ("/dev/full", "No space left")):
                with self.subTest(command=command, name=name):
                    done = self.attempt((*command, name), file_size=20)
                    self.assertEqual(done.returncode, 1, done.stderr)
                    self.assertIn(f"cannot write {name}: {cause}", done.stderr)
                    self.assertEqual(self.contents(), {"old": b"whole"})

    def test_ctrl_c_waits_until_the_new_file_is_in_place(self):
        def saved(command, mishap):
            self.file("out", "old")
            status = self.attempt((*command, "out"), mishap).returncode
            return status, {name: re.sub(rb"Date=.*", b"", data) for name, data in self.contents().items()}

        for command in self.savers():
            with self.subTest(command):
                status, files = saved(command, "saving")
                self.assertIn(status, (0, -signal.SIGINT) if command[0] in ("backup", "files") else (-signal.SIGINT,))
                self.assertEqual((0, files), saved(command, None))

    def printers(self):
        drive = self.drive_with_a_file()
        self.file("s.lua", "print(drive:read('status'))")
        self.file("s.txt", "0x2000,2=41\n")
        return [("--help",), ("--version",), ("list", INVERTER), ("dump", INVERTER), ("dump", INVERTER, "--json"),
                ("check", INVERTER, "--json"), ("diff", INVERTER, SERVO), ("gen", "c", INVERTER),
                ("gen", "html", INVERTER), ("read", INVERTER, "status", *SIM), ("run", INVERTER, "s.lua", *SIM),
                ("backup", INVERTER, "-o", "-", *SIM), ("restore", INVERTER, "s.txt", "--force", "--json", *SIM),
                ("files", "ls", *drive), ("files", "get", "A.TXT", "-", *drive), ("scan", "--nodes", 1, *drive[:2])]

    def test_a_full_standard_output_is_told(self):
        for command in self.printers() + [("watch", INVERTER, *SIM)]:
            with self.subTest(command), open("/dev/full", "w") as full:
                done = self.attempt(command, stdout=full)
                self.assertEqual(done.returncode, 1, done.stderr)
                self.assertRegex(done.stderr, "cannot write to standard output")

    def test_a_closed_pipe_fails_without_a_signal_or_a_word(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for command in self.printers():
            with self.subTest(command):
                done = self.attempt(command, stdout=writer)
                self.assertEqual(done.returncode, 1, done.stderr)
                self.assertNotIn("cannot write", done.stderr)

    def test_a_log_keeps_its_old_rows_and_gets_whole_ones(self):
        command = ("watch", INVERTER, *SIM, "--rate", 1000, "-o", "log.csv")
        self.drivekit(*command, "--count", 2)
        old = self.contents()["log.csv"]
        done = self.attempt((*command, "--append"), file_size=len(old) + 5)
        self.assertEqual((done.returncode, self.contents()), (1, {"log.csv": old}))
        self.assertIn("cannot write to log.csv", done.stderr)

    def test_a_capture_holds_whole_lines(self):
        for room in (0, 10, 60):
            with self.subTest(room):
                self.file("can.log", "old\n")
                done = self.attempt(("read", INVERTER, "status", *SIM, "--capture", "can.log"), file_size=4 + room)
                self.assertEqual(done.returncode, 3)
                self.assertIn("cannot write the capture", done.stderr)
                self.assertRegex(self.contents()["can.log"].decode(), r"\Aold\n(\(.*#\w{16}\n)*\Z")
