"""Infranor ASCII and the drive's files, on pseudo-terminals and TCP: against a scripted drive and the simulator."""
import os
import random
import select
import signal
import time
import tty

from harness import Case, description, item, var
from infranor_drive import XTRAPULS, Drive

DATA = random.Random(5).randbytes(700) + b"\r\n>\0"


class Disk:
    """Answers for a drive with at most one file, A.TXT. `hook` may give another answer."""

    def __init__(self, content=None, hook=lambda line: None):
        self.content, self.hook, self.open, self.rest = content, hook, False, b""

    def __call__(self, line):
        if (answer := self.hook(line)) is not None:
            return answer
        if line == "RD5F42,5":
            return ":FFFF" if self.open else ":0000" if self.content is None else ":0001"
        if line == "RD5F4A,0":
            return f":A.TXT {len(self.content)}\r\n1 file(s)."
        if line == "RD5F48,0":
            piece, self.rest = self.rest[:100], self.rest[100:]
            return ":" + piece.hex()
        if line.startswith("WR5F49,0,"):
            self.content += bytes.fromhex(line[9:])
        if line.startswith("WR5F42,"):
            self.open, self.rest = line[7] in "12", self.content
            self.content = {"2": b"", "4": None}.get(line[7], self.content)
        return ":"


class Ascii(Case):
    def test_the_description_is_clean(self):
        self.assertEqual(self.json("check", XTRAPULS, "--strict"), [])

    def test_reads_on_a_terminal_and_over_tcp(self):
        for tcp in False, True:
            drive = Drive(self, {"RD6041,0": ":0237", "RD6061,0": ":FFFD", "RD1008,0": ":Pac"}, tcp)
            values = self.json("read", XTRAPULS, "statusword", "0x6061,0", "device_name", "--bus", drive.bus)
            self.assertEqual([value["value"] for value in values], [0x237, -3, "Pac"])
            self.assertEqual(drive.lines, ["RN0", "RD6041,0", "RD6061,0", "RD1008,0"])

    def test_node_1_is_not_the_local_drive(self):
        drive = Drive(self, {"WR60FF,0,FFFFFA24": ":"})
        self.drivekit("write", XTRAPULS, "target_velocity=-1500", "--node", 1, "--bus", drive.bus)
        self.assertEqual(drive.lines, ["RN1", "WR60FF,0,FFFFFA24"])

    def test_no_echo_suggests_binary_mode(self):
        drive = Drive(self, {}, echo="late")
        done = self.drivekit("read", XTRAPULS, "statusword", "--bus", drive.bus, "--timeout", 50, status=3)
        self.assertRegex(done.stderr, "binary mode.*0x2301,0 = 1")

    def test_whole_lines_suit_a_late_echo(self):
        drive = Drive(self, {"RD6041,0": ":0237"}, echo="late")
        done = self.drivekit("read", XTRAPULS, "statusword", "--bus", drive.bus, "--whole-lines")
        self.assertEqual(done.stdout, "statusword = 0x0237\n")

    def test_the_simulator_gives_the_printed_answers(self):
        path = self.start("sim", XTRAPULS, "--bus", "serial:pty", "--nodes", "1,3").stdout.readline().strip()
        port = os.open(path, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, port)
        tty.setraw(port)
        for line, answer in (b"RN3", b":"), (b"RN", b":0003"), (b"XX", b"?"), (b"WR2300,0,2", b":"), \
                (b"RD2300,0", b":0002"), (b"RD1008,0", b"?"), (b"RN0", b":"), (b"RD2300,0", b":0000"):
            os.write(port, line + b"\r")
            heard = b""
            while not heard.endswith(b">") and select.select([port], [], [], 20)[0]:
                heard += os.read(port, 100)
            self.assertEqual(heard, line + answer + b"\r\n>")
        # Half a write is left in the drive, and must not be completed.
        os.write(port, b"WR2300,0,7")
        done = self.drivekit("read", XTRAPULS, "serial_baud_rate", "--bus", f"serial:{path}")
        self.assertEqual(done.stdout, "serial_baud_rate = 0\n")


class Lockout(Case):
    def test_either_order_is_refused_on_either_bus(self):
        for protocol in "canopen", "infranor":
            for raw in [], ["--raw"]:
                def write(*values, status):
                    return self.drivekit("write", XTRAPULS, *values, *raw, "--bus", "sim", "--protocol", protocol,
                                         status=status).stderr
                self.assertIn("--force", write("serial_mode=1", status=1))
                self.assertIn("not written: 0x2300,0=0", write("0x2300,0=2", "0x2301,0=1", "0x2300,0=0", status=1))
                write("serial_mode=1", "--force", status=0)
                write("0x2300,0=2", "0x2301,0=1", "0x2301,0=0", "0x2300,0=0", status=0)

    def test_undescribed_objects_are_guarded_on_the_line(self):
        path = self.file("d.xml", description(item("p", "0x2000,0"), var("v", "p")))
        for answer, status in (":00000000", 1), ("?", 3), (":0002", 0):
            drive = Drive(self, {"RD2300,0": answer, "WR2301,0,0001": ":"})
            self.drivekit("write", path, "0x2301,0:u16=1", "--raw", "--bus", drive.bus, status=status)
            self.assertEqual("WR2301,0,0001" in drive.lines, status == 0)

    def test_other_vendors_are_left_alone(self):
        path = self.file("d.xml", description(item("a", "0x2300,0") + item("b", "0x2301,0"), var("v", "b")))
        self.drivekit("write", path, "v=1", "--bus", "sim")


class Files(Case):
    def files(self, disk, *arguments, status=0):
        self.drive = Drive(self, disk)
        return self.drivekit("files", *arguments, "--bus", self.drive.bus, status=status).stderr

    def test_a_round_trip_with_the_simulator(self):
        for served in "serial:pty", "slcan:pty":
            path = self.start("sim", XTRAPULS, "--bus", served).stdout.readline().strip()
            bus = "--bus", served.replace("pty", path)
            self.assertEqual(self.json("files", "ls", *bus), [])
            self.drivekit("files", "put", self.file("in/a.bin", DATA), *bus)
            self.drivekit("files", "put", "empty", self.file("nothing", ""), *bus)
            self.assertEqual(self.json("files", "ls", *bus),
                             [{"name": "A.BIN", "size": len(DATA)}, {"name": "EMPTY", "size": 0}])
            self.assertIn("--force", self.drivekit("files", "put", "a.bin", "nothing", *bus, status=1).stderr)
            self.drivekit("files", "get", "A.BIN", "back", *bus)
            self.assertEqual((self.folder / "back").read_bytes(), DATA)
            self.drivekit("files", "put", "a.bin", "-", "--force", *bus, stdin="new")
            self.assertEqual(self.drivekit("files", "get", "a.bin", "-", *bus).stdout, "new")
            self.drivekit("files", "rm", "empty", *bus)
            self.assertIn("no such file", self.drivekit("files", "rm", "empty", *bus, status=1).stderr)
            self.assertEqual(self.drivekit("files", "ls", *bus).stdout.split(), ["A.BIN", "3"])
            big = self.drivekit("files", "put", self.file("big", bytes(300000)), *bus, status=3)
            self.assertIn("FILE_TOO_BIG", big.stderr)

    def test_the_simulator_in_process_needs_a_description(self):
        self.assertIn("--file", self.drivekit("files", "ls", "--bus", "sim", status=2).stderr)
        self.drivekit("files", "put", self.file("a", DATA), "--bus", "sim", "--file", XTRAPULS)

    def test_a_put_line_by_line(self):
        self.files(Disk(), "put", self.file("a.txt", "hi"))
        name, close = "WR5F40,0,A.TXT", "WR5F42,3,00000000"
        self.assertEqual(self.drive.lines, ["RN0", name, "RD5F42,5", name, "WR5F42,2,00000002", "WR5F49,0,6869", close,
                                            name, "WR5F42,1,00000002", "RD5F48,0", close])

    def test_names_are_checked_before_the_port_is_opened(self):
        for name in "NINECHARS.TXT", "A.TEXT", "A.B.C", ".TXT", "A.", "A B", "../A", "Ä.TXT", "*.TXT", "":
            done = self.drivekit("files", "rm", name, "--bus", f"serial:{self.folder}/absent", status=1)
            self.assertIn("8.3", done.stderr)

    def test_every_return_code_is_named_and_leaves_nothing(self):
        names = ("FILE_EXIST FILE_ACCESS DSK_FULL FILE_NOTFOUND FILE_EOF FILE_NOTOPENED FILE_RDERROR FILE_WRERROR "
                 "FILE_OPENED FILE_NAME FILE_TOO_BIG FILE_CRC32")
        for number, name in enumerate(names.split(), 1):
            disk = Disk(hook=lambda line: f"?{2**32 - number:X}" if line.startswith("WR5F49") else None)
            self.assertIn(f"({name}, -{number})", self.files(disk, "put", self.file("a.txt", "hi"), status=3))
            self.assertEqual((disk.open, disk.content), (False, None))

    def test_a_garbled_answer_at_any_step_leaves_the_file_closed_and_a_copy(self):
        self.file("a.txt", "new")
        self.files(Disk(b"old"), "put", "a.txt", "--force")
        for step in range(1, len(self.drive.lines)):
            disk, seen = Disk(b"old"), []

            def garble(line):
                seen.append(line)
                return ("#" if len(seen) == step else "") + disk(line)
            self.files(garble, "put", "a.txt", "--force", status=3)
            saved = self.folder / "A.TXT.old"
            self.assertFalse(disk.open, seen)
            self.assertEqual(saved.read_bytes() if disk.content is None else disk.content, b"old", seen)
            saved.unlink(missing_ok=True)

    def test_a_changed_digit_is_noticed(self):
        disk = Disk(hook=lambda line: ":6868" if line == "RD5F48,0" else None)
        self.assertIn("differs from what was written at byte 1",
                      self.files(disk, "put", self.file("a.txt", "hi"), status=3))
        answers = [":6869", ":7869"]
        disk = Disk(b"hi", lambda line: answers.pop() if line == "RD5F48,0" else None)
        self.assertIn("two readings differ", self.files(disk, "get", "a.txt", self.file("kept", "mine"), status=3))
        self.assertEqual((self.folder / "kept").read_text(), "mine")

    def test_a_file_left_open_is_closed_only_by_force(self):
        disk = Disk(b"hi")
        disk.open = True
        self.assertIn("--force", self.files(disk, "get", "a.txt", status=3))
        self.assertTrue(disk.open)
        self.files(disk, "get", "a.txt", "--force")
        self.assertEqual((self.folder / "a.txt").read_text(), "hi")

    def test_a_terminal_gets_a_bar_and_ctrl_c_cleans_up(self):
        disk = Disk(hook=lambda line: time.sleep(0.02))
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        process = self.start("files", "put", self.file("a.txt", DATA * 50), "--bus", Drive(self, disk).bus,
                             stderr=terminal, env={**os.environ, "TERM": "xterm"})
        shown = b""
        while b"bytes" not in shown and select.select([screen], [], [], 20)[0]:
            shown += os.read(screen, 1000)
        self.assertRegex(shown, rb"writing A.TXT +\d+% \[[#.]+\] \d+/35200 bytes")
        process.send_signal(signal.SIGINT)
        self.assertNotEqual(process.wait(20), 0)
        self.assertEqual((disk.open, disk.content), (False, None))
