"""Block transfers with the simulator: in literal frames, and through the commands."""
import binascii
import random
import resource
import subprocess

from harness import Case, description, item
from slcan import Line, text

DEVICE = description(item("p_data", "0x2000,0", "domain") + item("p_wide", "0x2001,0", "unsigned64"))
WRITE = """
    C600200009000000 A40020007F000000
    0131323334353637
    8238390000000000 A2027F0000000000
    D5C3310000000000 A100000000000000"""
READ_BACK = """
    4000200000000000 4100200009000000
    6000000000000000 0031323334353637
    7000000000000000 1B38390000000000"""


class Server(Case):
    def setUp(self):
        super().setUp()
        process = self.start("sim", self.file("d.xml", DEVICE), "--bus", "slcan:pty", "--node", 5,
                             stderr=subprocess.DEVNULL)
        self.client = Line(self, process.stdout.readline().strip())

    def talk(self, conversation):
        """Each line is a request's data, and that of its answers."""
        for line in conversation.strip().splitlines():
            request, *answers = line.split()
            self.client.write(text(f"605#{request}"))
            for answer in answers:
                while not (frame := self.client.frame()).startswith("585"):
                    pass
                self.assertEqual(frame, f"585#{answer}", line)

    def test_the_worked_write_and_a_read_with_losses_and_changing_block_sizes(self):
        self.talk(WRITE + """
            A400200001000000 C600200009000000
            A300000000000000 0131323334353637
            A200020000000000 0131323334353637 8238390000000000
            A2017F0000000000 8138390000000000
            A2017F0000000000 D5C3310000000000
            A100000000000000""" + READ_BACK)

    def test_a_write_with_lost_segments(self):
        self.talk("""
            C600200009000000 A40020007F000000
            8238390000000000 A2007F0000000000
            0131323334353637 A2017F0000000000
            8138390000000000 A2017F0000000000
            8138390000000000
            D5C3310000000000 A100000000000000""" + READ_BACK)

    def test_the_threshold_switches_to_a_normal_read(self):
        self.talk(WRITE + """
            A40020007F090000 4100200009000000
            6000000000000000 0031323334353637
            A40020007F080000 C600200009000000""")

    def test_refusals_change_nothing(self):
        self.talk(WRITE + """
            C600200001000000 A40020007F000000
            8141000000000000 A2017F0000000000
            D900000000000000 8000200004000405
            C600200002000000 A40020007F000000
            8141000000000000 A2017F0000000000
            D9E5580000000000 8000200013000706
            C601200009000000 8001200012000706
            A400200000000000 8000200002000405
            A400200080000000 8000200002000405
            A40020007F000000 C600200009000000
            A300000000000000 0131323334353637 8238390000000000
            A2037F0000000000 8000200003000405
            C600200001000000 A40020007F000000
            8000200000000008""" + READ_BACK)


class Commands(Case):
    def test_the_simulator_in_process_is_not_waited_for(self):
        self.file("d.xml", DEVICE)
        self.file("s.lua", 'local value = ("abc"):rep(20000) drive:write("0x2000,0", value) '
                           'assert(drive:read("0x2000,0") == value)')
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_nvcsw
        self.drivekit("run", "d.xml", "s.lua", "--bus", "sim", "--block", "--timeout", 30000)
        # Pacing would sleep about 1,000 times each way.
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_nvcsw - before, 700)

    def test_values_come_back_and_segments_are_traced_as_such(self):
        self.file("d.xml", DEVICE)
        process = self.start("sim", "d.xml", "--bus", "slcan:pty", stderr=subprocess.DEVNULL)
        bus = ["--bus", f"slcan:{process.stdout.readline().strip()}", "--timeout", 30000, "--block", "--trace"]
        values = [random.Random(size).randbytes(size) for size in (1, 7, 8, 888, 889, 890, 1024, 1778, 4096)]
        for value in [*values, bytes(455)]:
            written = self.drivekit("write", "d.xml", f"0x2000,0={value.hex()}", *bus)
            read = self.drivekit("read", "d.xml", "0x2000,0", *bus)
            self.assertIn(value.hex(), read.stdout.lower().replace(" ", ""))
            for trace in written.stderr, read.stderr:
                frames = [line for line in trace.splitlines() if line[:4] in ("tx 6", "rx 5")]
                self.assertEqual([line for line in frames if "  node" in line and " block " not in line], [])
                self.assertGreaterEqual(trace.count("block segment"), (len(value) + 6) // 7)
            if any(value):
                self.assertIn(f"CRC 0x{binascii.crc_hqx(value, 0):04X}", written.stderr)
