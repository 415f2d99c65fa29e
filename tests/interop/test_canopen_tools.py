"""Wireshark reads our CANopen captures, and python-can talks to our simulator."""
import subprocess

from harness import Case, description, item

DEVICE = description(item("p_word", "0x6040,0", "unsigned16") + item("p_data", "0x2000,0", "domain"))
NINE = b"123456789".hex()

# Debian's python3-can is for the system's interpreter. Each argument is a frame, or "?" to print the next SDO reply.
CLIENT = """
import sys, can
with can.Bus(interface="slcan", channel=sys.argv[1], bitrate=500000, sleep_after_open=0) as bus:
    for word in sys.argv[2:]:
        if word != "?":
            bus.send(can.Message(arbitration_id=0x605, is_extended_id=False, data=bytes.fromhex(word)))
            continue
        while (message := bus.recv(30)).arbitration_id != 0x585:
            pass
        print(message.data.hex().upper())
"""


class Tshark(Case):
    def decode(self, fields, *command, status=0):
        self.drivekit(command[0], self.file("d.xml", DEVICE), *command[1:], "--bus", "sim", "--node", 5,
                      "--capture", "co.log", status=status)
        columns = [word for field in ["cob_id", *(f"sdo.{name}" for name in fields.split())]
                   for word in ("-e", f"canopen.{field}")]
        lines = subprocess.run(["tshark", "-r", self.folder / "co.log", "-d", "can.subdissector,canopen", "-Y",
                                "can.id in {0x585, 0x605}", "-T", "fields", "-E", "separator=|", *columns],
                               check=True, capture_output=True, text=True, timeout=120).stdout.splitlines()
        return [line.removeprefix("0x00000") for line in lines]

    def test_expedited(self):
        self.assertEqual(self.decode("cmd main_idx sub_idx data.bytes", "write", "0x6040,0=567")[:2],
                         ["605|0x2b|0x6040|0x00|37020000", "585|0x60|0x6040|0x00|"])

    def test_segmented(self):
        self.assertEqual(self.decode("ccs scs toggle n c data.bytes", "write", f"0x2000,0={NINE}")[:6],
                         ["605|1|||0||09000000", "585||3||||", "605|0||0|0|0|31323334353637", "585||1|0|||",
                          "605|0||1|5|1|38390000000000", "585||1|1|||"])

    def test_block(self):
        lines = self.decode("ccs scs blksize ackseq n", "write", f"0x2000,0={NINE}", "--block")
        # Version 4.0 leaves the first two frames undecoded for their CRC flag, and takes the segments for commands.
        self.assertEqual(lines[4:7], ["585||5|127|2|", "605|6||||5", "585||5|||"])

    def test_abort(self):
        self.assertEqual(self.decode("cmd main_idx abort_code", "read", "0x3000,0:unsigned8", status=3),
                         ["605|0x40|0x3000|", "585|0x80|0x3000|0x06020000"])


class PythonCan(Case):
    def test_expedited_block_and_segmented_transfers(self):
        process = self.start("sim", self.file("d.xml", DEVICE), "--bus", "slcan:pty", "--node", 5,
                             stderr=subprocess.DEVNULL)
        requests = """2B4060000F000000 ? 4040600000000000 ?
                      C600200009000000 ? 0131323334353637 8238390000000000 ? D5C3310000000000 ?
                      4000200000000000 ? 6000000000000000 ? 7000000000000000 ? 4000300000000000 ?"""
        done = subprocess.run(["/usr/bin/python3", "-c", CLIENT, process.stdout.readline().strip(), *requests.split()],
                              capture_output=True, text=True, timeout=120)
        self.assertEqual(done.stdout.split(), """6040600000000000 4B4060000F000000
                                                 A40020007F000000 A2027F0000000000 A100000000000000
                                                 4100200009000000 0031323334353637 1B38390000000000
                                                 8000300000000206""".split(), done.stderr)
