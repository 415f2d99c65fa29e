"""db: variables on a server's bus, and the example in docs/examples/station."""
import re
import textwrap
from decimal import Decimal

from harness import ROOT, description, item, var
from sockets_case import SocketsCase, connection

STATION = ROOT / "docs/examples/station"
FILE = STATION / "station.xml"
TEXT = '<type t="VT_BSTR"/>'


class Variables(SocketsCase):
    def setUp(self):
        super().setUp()
        member = ('<parameterItem uniqueID="p_high" access="RO"><bytePos>0</bytePos><bitPos>0</bitPos>'
                  "<datatype>unsigned8</datatype></parameterItem>")
        items = (item("p_little", "db:100") +
                 item("p_big", "db:100", body=member).replace('access="RW"', 'access="RW" byteOrder="big"') +
                 item("p_short", "db:102", "visibleString").replace("<datatype>", '<datatype length="2">') +
                 item("p_rest", "db:102", "visibleString") + item("p_beyond", "db:106", "unsigned32"))
        self.file("d.xml", description(items, var("little", "p_little") + var("high", "p_high") +
                                       var("big", "p_big", "<scalingFactor>0.01</scalingFactor>") +
                                       var("short", "p_short", TEXT) + var("rest", "p_rest", TEXT) +
                                       var("beyond", "p_beyond")))

    def test_order_length_scale_and_refusals(self):
        self.serve_sockets(connection("gauge", "udp", 'mode = "fixed", bytes = 8', 100), "d.xml", "--bus", "sim")
        self.check_reads()

    def test_a_server_with_no_bus(self):
        self.serve_sockets(connection("gauge", "udp", 'mode = "fixed", bytes = 8', 100), "d.xml")
        self.check_reads()

    def check_reads(self):
        bus = ("--bus", self.bus)
        self.assertIn("no packet has arrived", self.drivekit("read", "d.xml", "big", *bus, status=3).stderr)
        self.assertEqual(self.refusal(self.rpc, "read", name="big").data["drive_code"], 0x08000024)
        self.deliver("gauge", self.device("gauge"), b"\xFB\x2Eabcd\0\0")
        expected = {"little": 0x2EFB, "big": Decimal("-12.34"), "high": 0xFB, "short": "ab", "rest": "abcd"}
        found = self.json("read", "d.xml", *expected, *bus)
        self.assertEqual({each["name"]: each["value"] for each in found}, expected)
        self.assertEqual({name: self.rpc.call("read", name=name)["value"] for name in expected}, expected)
        self.assertEqual(self.json("read", "d.xml", "db:101:u8", *bus)[0]["value"], 0x2E)
        self.assertIn("reach past the buffer", self.drivekit("read", "d.xml", "beyond", *bus, status=1).stderr)
        self.assertIn("only socket devices fill", self.drivekit("write", "d.xml", "big=1", *bus, status=1).stderr)

    def test_another_bus_says_what_to_do(self):
        self.assertIn("--bus server:PATH", self.drivekit("read", "d.xml", "big", "--bus", "sim", status=1).stderr)


class Station(SocketsCase):
    def setUp(self):
        super().setUp()
        self.serve_file(re.sub(r"port = \d+", "port = 0", (STATION / "sockets.lua").read_text()), FILE, "--bus", "sim")

    def values(self, *names):
        return [each["value"] for each in self.json("read", FILE, *names, "--bus", self.bus)]

    def test_a_scanned_code_picks_the_recipe(self):
        scanner = self.device("scanner")
        self.deliver("scanner", scanner, b"4006381333931\r")
        script = self.start("run", FILE, STATION / "pick_recipe.lua", "--bus", self.bus, "--", 8)
        self.assertEqual(script.stdout.readline(), "ready\n")

        def scan(data, result, *values):
            scanner.sendall(data)
            self.assertIn(result, script.stdout.readline())
            self.assertEqual(self.values("control_mode", "current_limit"), [values[0], Decimal(values[1])])

        for code in (b"999", b"401234567890", b"4012345678901\0more"):
            scan(code + b"\r", "unknown, nothing written", 0, "4.2")
        scanner.sendall(b"401234")
        self.until("scanner", partial_timeouts=1)
        scan(b"5678901\r", "unknown, nothing written", 0, "4.2")
        scan(b"4012345678901\r", "recipe written", 1, "5.2")
        self.drivekit("write", FILE, "current_limit=1", "--bus", self.bus)
        scan(b"4012345678901\r", "recipe written", 1, "5.2")
        scan(b"4006381333931\r", "recipe written", 0, "3.5")
        self.drivekit("write", FILE, "speed_setpoint=100", "--bus", self.bus)
        scan(b"4012345678901\r", "set the speed to 0 first", 0, "3.5")
        self.assertEqual(script.wait(30), 0)

    def test_a_drive_is_saved_and_restored_before_any_packet(self):
        self.drivekit("backup", FILE, "-o", "saved", "--bus", self.bus)
        self.drivekit("write", FILE, "current_limit=1", "--bus", self.bus)
        self.drivekit("restore", FILE, "saved", "--bus", self.bus)
        self.assertEqual(self.values("current_limit"), [Decimal("4.2")])

    def test_a_hook_makes_a_number_of_the_weight(self):
        self.file("s.lua", 'local _, e = pcall(drive.read, drive, "weight") print(e.code, ("%X"):format(e.drive_code))')
        self.assertEqual(self.drivekit("run", FILE, "s.lua", "--bus", self.bus).stdout, "refused\t8000024\n")
        scale = self.device("scale")
        for text, weight in ((b"+0012.34", "12.34"), (b"-   0.50", "-0.5"), (b"+0000.00", "0")):
            self.deliver("scale", scale, b"ST,GS," + text + b"kg\r\n")
            self.assertEqual(self.values("weight"), [Decimal(weight)])
            self.assertEqual(self.rpc.call("read", name="weight")["value"], Decimal(weight))
        for packet in (b"US,GS,+0012.34kg", b"2.34kg", b"ST,GS,+0012.34lb", b""):
            self.deliver("scale", scale, packet + b"\r\n")
            self.assertIn("no stable weight", self.drivekit("read", FILE, "weight", "--bus", self.bus, status=1).stderr)
        hook = re.search(r"CDATA\[\n(.*?) *\]\]>", FILE.read_text(), re.S).group(1)
        self.assertIn(textwrap.dedent(hook), (ROOT / "docs/sockets.md").read_text())
