"""`drivekit nmt`, and the simulator's side of it, in literal frames."""
import json
import subprocess

from harness import Case
from pdo_drive import drive
from slcan import Line, text


class Client(Case):
    def test_commands(self):
        for word, frame in (("start", "0105"), ("stop", "0205"), ("preop", "8005"), ("reset", "8105"),
                            ("reset-comm", "8205")):
            line = Line(self)
            done = self.drivekit("nmt", word, "--node", 5, "--bus", line.bus, "--trace")
            self.assertEqual(line.frame(), "000#" + frame)
            self.assertIn(f"NMT {word} node 5", done.stderr)

    def test_all_nodes_only_when_said(self):
        line = Line(self)
        for arguments in ((), ("--node", 0), ("--all", "--node", 5), ("--nodes", "1-3")):
            self.drivekit("nmt", "reset", "--bus", line.bus, *arguments, status=2)
        self.assertEqual(line.everything(), "")
        self.drivekit("nmt", "reset", "--all", "--bus", line.bus)
        self.assertEqual(line.frame(), "000#8100")

    def test_state_by_heartbeat_or_guarding(self):
        for heartbeat, guarded in ((20, False), (0, True)):
            self.file("d.xml", drive(heartbeat=heartbeat))
            done = self.drivekit("nmt", "state", "d.xml", "--bus", "sim", "--node", 5, "--trace")
            self.assertEqual(done.stdout, "node 5 pre-operational\n")
            self.assertEqual("guarding request" in done.stderr, guarded)

    def test_state_does_not_start_life_guarding(self):
        line = Line(self)
        process = self.start("nmt", "state", "--node", 5, "--bus", line.bus, "--timeout", 20000,
                             stderr=subprocess.PIPE)
        for request, answer in (("171000", "4B17100000000000"), ("0C1000", "4B0C100064000000"),
                                ("0D1000", "4F0D100003000000")):
            self.assertEqual(line.frame(), f"605#40{request}00000000")
            line.write(text("585#" + answer))
        self.assertIn("trips it after 300 ms", process.communicate(timeout=30)[1])
        self.assertEqual(process.returncode, 1)
        self.assertNotIn("r705", line.everything())

    def test_monitor(self):
        self.file("d.xml", drive())
        line = Line(self)
        process = self.start("nmt", "monitor", "d.xml", "--bus", line.bus, "--json", "--count", 5, "--timeout", 300)
        while line.line() != "O":
            pass
        line.write(b"".join(map(text, "705#00 085#1023030000000000 085#01FF810102030405 705#05 705#05".split())))
        events = [json.loads(row) for row in process.communicate(timeout=30)[0].splitlines()]
        self.assertEqual([event["event"] for event in events], ["boot-up", "emergency", "emergency", "state", "lost"])
        self.assertEqual([(event["code"], event["text"], event["register_bits"]) for event in events[1:3]],
                         [(0x2310, "overcurrent", ["generic", "current"]),
                          (0xFF01, "belt torn", ["generic", "vendor"])])
        self.assertEqual((events[2]["vendor"], events[3]["state"]), ("0102030405", "operational"))


class Simulator(Case):
    def setUp(self):
        super().setUp()
        self.file("d.xml", drive())
        process = self.start("sim", "d.xml", "--bus", "slcan:pty", "--node", 5, stderr=subprocess.DEVNULL)
        self.line = Line(self, process.stdout.readline().strip())
        self.line.write(b"O\r")

    def expect(self, sent, frame):
        self.line.write(b"".join(b"r7051\r" if word == "guard" else text(word) for word in sent.split()))
        self.assertEqual(self.line.frame(), frame)

    def test_states(self):
        self.expect("guard", "705#7F")
        self.expect("000#0205 605#4000200000000000 guard", "705#84")
        self.expect("000#8006 guard", "705#04")
        self.expect("000#8000 605#2F00200009000000", "585#6000200000000000")
        self.expect("000#8205", "705#00")
        self.expect("605#4000200000000000", "585#4F00200009000000")
        self.expect("000#8105", "705#00")
        self.expect("605#4000200000000000", "585#4F00200003000000")
        self.expect("605#2B17100014000000", "585#6017100000000000")
        self.expect("", "705#7F")

    def test_pdos_only_while_operational(self):
        self.expect("205#010200 605#2B00180500000000", "585#6000180500000000")
        self.expect("000#0105", "185#0000C9FF")
        self.expect("205#013412", "185#3412C9FF")
        self.expect("205#01", "085#1082110000000000")
