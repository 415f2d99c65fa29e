"""tshark's reading of our NMT, heartbeat, SYNC, PDO and emergency frames."""
import subprocess

from harness import Case
from pdo_drive import drive, pdo


class Tshark(Case):
    def decode(self, fields, *arguments, status=0):
        self.drivekit(*arguments, "--bus", "sim", "--node", 5, "--capture", "log", status=status)
        done = subprocess.run(["tshark", "-r", self.folder / "log", "-d", "can.subdissector,canopen", "-T", "fields",
                               "-E", "separator=|", *(f"-ecanopen.{field}" for field in ("cob_id", *fields))],
                              capture_output=True, encoding="utf-8", timeout=120, check=True)
        return done.stdout.splitlines()

    def test_process_data(self):
        self.file("d.xml", drive(pdo(0x1400, 0x205, 1, [0x20000008, 0x20010010]) +
                                 pdo(0x1800, 0x185, 1, [0x20010010, 0x20020010])))
        rows = self.decode(("nmt_ctrl.cd", "nmt_ctrl.node_id", "pdo.data.bytes"),
                           "io", "d.xml", "speed=100", "--start", "--sync", "--count", 1)
        self.assertEqual([row for row in rows if row[7:10] not in ("605", "585")][:4],
                         ["0x00000000|0x01|0x05|", "0x00000205|||03c800", "0x00000080|||", "0x00000185|||c800c9ff"])

    def test_heartbeat(self):
        self.file("d.xml", drive(heartbeat=20))
        self.assertIn("0x00000705|0x7f", self.decode(("nmt_guard.state",), "nmt", "state", "d.xml"))
