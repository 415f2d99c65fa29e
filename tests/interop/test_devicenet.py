"""Wireshark's DeviceNet dissector reads what --capture wrote."""
import subprocess

from harness import ROOT, Case

TPD32 = ROOT / "dictionaries" / "gefran-tpd32-ev" / "tpd32-ev.xml"


class Tshark(Case):
    def capture(self, *arguments):
        self.drivekit(*arguments, "--bus", "sim", "--node", 5, "--mac-id", 2, "--capture", "bus.log")

    def decode(self, *fields):
        chosen = [word for field in fields for word in ("-e", f"devicenet.{field}")]
        done = subprocess.run(["tshark", "-r", self.folder / "bus.log", "-d", "can.subdissector,devicenet", "-Y",
                               f"devicenet.{fields[0]} && !_ws.malformed", "-T", "fields", "-E", "separator=|",
                               *chosen], capture_output=True, encoding="utf-8", check=True)
        return [tuple(field if name == "data" or not field else int(field, 0)
                      for name, field in zip(fields, line.split("|"))) for line in done.stdout.splitlines()]

    def test_a_connection_through_the_ucmm(self):
        self.capture("write", TPD32, "ramp_ref_1=1500", "full_load_current=12.5")
        self.assertEqual(self.decode("dup_mac_id.rr", "src_mac_id", "dup_mac_id.vendor"), [(0, 2, 0)] * 2)
        self.assertEqual(self.decode("open_message.group_select", "open_message.req_body_format",
                                     "open_message.src_message_id"), [(3, 1, 4)])
        self.assertEqual(self.decode("open_message.actual_body_format", "open_message.src_message_id"), [(1, 3)])
        messages = self.decode("grp_msg3.id", "src_mac_id", "dest_mac_id", "grp_msg3.xid", "fragment_type",
                               "fragment_count", "rr", "service")
        self.assertEqual([message[1:] for message in messages], [
            (2, 5, 0, "", "", 0, 0x4B), (5, 2, 0, "", "", 1, 0x4B),
            (2, 5, 0, "", "", 0, 0x33), (5, 2, 0, "", "", 1, 0x33),
            (2, 5, 1, 0, 0, "", ""), (5, 2, 1, 3, 0, "", ""), (2, 5, 1, 2, 1, "", ""), (5, 2, 1, 3, 1, "", ""),
            (5, 2, 1, "", "", 1, 0x33),
            (2, 5, 0, "", "", 0, 0x4C), (5, 2, 0, "", "", 1, 0x4C)])
        self.assertIn(("662c20dc05", 0x33), self.decode("data", "service"))

    def test_a_group_2_only_slave(self):
        """The dissector only labels these, by their message IDs."""
        self.capture("read", TPD32, "vendor_id", "--sim-group2", "--sim-format", "8/8", "--timeout", 50)
        self.assertEqual(self.decode("grp_msg2.id", "src_mac_id", "data")[2:], [
            (6, 5, "024b03010102"), (3, 5, "02cb00"), (4, 5, "020e010101"), (3, 5, "028e7800"),
            (6, 5, "024c030101"), (3, 5, "02cc")])
