"""DeviceNet as a user meets it, and the simulated slave against literal frames."""
import signal
import subprocess

import slcan
from harness import FIXTURES, ROOT, Case, description, item

TPD32 = ROOT / "dictionaries" / "gefran-tpd32-ev" / "tpd32-ev.xml"
SLAVE = FIXTURES / "devicenet" / "slave.xml"


def frames(trace, direction):
    return [line.split()[1] for line in trace.splitlines() if line.startswith(direction + " ")]


class Slave(Case):
    def converse(self, script, *options):
        """Each line is a frame for the slave and then its answers. An answer too many spoils the next line."""
        sim = self.start("sim", SLAVE, "--bus", "slcan:pty", "--node", 5, *options)
        line = slcan.Line(self, sim.stdout.readline().strip())
        line.write(b"O\r")
        for request, *answers in map(str.split, script.strip().splitlines()):
            line.write(slcan.text(request))
            self.assertEqual([line.frame() for _ in answers], answers, request)

    def test_the_worked_exchange(self):
        self.converse("""
            407#00341278563412
            42E#004B03010100
            780#054B0134 745#00CB01030A00
            700#050E01010001 6C5#008E7800
            700#450E01010063 6C5#409414FF
            700#054B0301000300 6C5#00CB01
            42D#0000DC0500000000
            42C#4010050200096400 42B#40906400
            42D#0000DC0500000000 3C5#4000000000000000
            42C#004C03010003 42B#00CC
            780#054C0A00 745#00CC
            780#054C0A00 745#009416FF""")

    def test_the_worked_gefran_exchange(self):
        self.converse("""
            780#054B0134 745#00CB01030A00
            781#054B0134 745#019402FF
            700#4532662C20 6C5#40B20000DC05
            700#0533662C20DC05 6C5#00B30000
            700#C5003366B3200000 6C5#C0C000
            700#C5814841 6C5#C0C100 6C5#40B30000
            700#C5814841 6C5#C0C100
            700#053266FF2F 6C5#00B20100
            700#4510680100017A20 6C5#40900000
            700#0501680100 6C5#8000817A20000000
            700#85C000 6C5#8081000000
            700#85C100
            700#450E01010004 6C5#408E0205
            700#0510690100010100 6C5#00941F01
            42F#00341278563412 42F#807800ED030000""")

    def test_group_2_only_and_the_printed_rate(self):
        self.converse("""
            780#054B0134
            42E#004B03010200 42B#00940902
            42E#004B03010100 42B#00CB00
            42E#004B03010100 42B#00940B02
            42E#0A4B0301010A 42B#0A940C01
            42E#000E010101 42B#00940203
            42C#000E010101 42B#008E7800
            42E#004C030101 42B#00CC
            42E#0A4B0301030A 42B#0ACB00
            42C#0A100502090A0E 42B#0A90100E""", "--sim-group2", "--sim-format", "8/8")


class Master(Case):
    def test_the_shipped_description(self):
        self.drivekit("check", "--strict", TPD32)
        values = self.json("read", TPD32, "vendor_id", "product_name", "poll_output_2", "--bus", "sim")
        self.assertEqual([value["value"] for value in values], [120, "TPD32-EV with SBI-DN", 0x202C])

    def test_values_come_back_on_each_kind_of_connection(self):
        script = self.file("both.lua", """
            drive:write("full_load_current", 12.5)
            drive:write("ramp_ref_1", -1500)
            print(drive:read("full_load_current"), drive:read("ramp_ref_1"))""")
        for options in ([], ["--sim-format", "16/16"], ["--sim-group2"], ["--gefran-offset", 0], ["--mac-id", 63]):
            with self.subTest(options):
                done = self.drivekit("run", TPD32, script, "--bus", "sim", "--timeout", 50, *options)
                self.assertEqual(done.stdout.split(), ["12.5", "-1500"])

    def test_an_index_is_never_cut(self):
        done = self.drivekit("write", TPD32, "ramp_ref_1=1", "--bus", "sim", "--sim-format", "16/8", "--trace",
                             status=1)
        self.assertIn("cannot carry class 0x66 and instance 0x202C", done.stderr)
        self.assertEqual(frames(done.stderr, "tx")[2:], ["780#014B0134", "780#014C0A00"])

    def test_a_whole_mapping(self):
        indexes = "3A21" + "00" * 28 + "3B21"
        done = self.drivekit("write", TPD32, f"virtual_inputs={indexes}", "--bus", "sim", "--trace")
        self.assertIn("Set_Attribute_All answer", done.stderr)

    def test_ctrl_c_closes_the_connection(self):
        line = slcan.Line(self)
        master = self.start("write", TPD32, "ramp_ref_1=1500", "--bus", line.bus, "--node", 5, "--timeout", 60000,
                            stderr=subprocess.PIPE)
        check = line.frame()
        line.write(slcan.text(check))
        self.assertEqual([check[:10], line.frame(), line.frame()], ["407#000000", check, "780#054B0134"])
        line.write(slcan.text("745#00CB01030A00"))
        self.assertEqual(line.frame(), "700#0533662C20DC05")
        master.send_signal(signal.SIGINT)
        self.assertEqual(line.frame(), "780#054C0A00")
        self.assertIn("may have been written", master.communicate(timeout=30)[1])


class Polling(Case):
    def test_the_words_follow_the_mapping_classes(self):
        sim = self.start("sim", TPD32, "--bus", "slcan:pty")
        bus = ["--bus", "slcan:" + sim.stdout.readline().strip(), "--timeout", 20000, "--trace"]
        mapping = self.drivekit("write", TPD32, "poll_input_4=0x202C", *bus)
        self.assertFalse([frame for frame in frames(mapping.stderr, "tx") if frame.startswith("40D")])
        done = self.drivekit("io", TPD32, "ramp_ref_1=-1500", "control_word=6", "--count", 1, *bus)
        self.assertIn("40D#060024FA00000000", frames(done.stderr, "tx"))
        self.assertIn("ramp_ref_1 = -1500", done.stdout)
        self.assertRegex(" ".join(frames(done.stderr, "tx")[-2:]), "700#[04]14C03010002 780#014C0A00")

    def test_other_slaves_follow_the_process_data_items(self):
        def placed(name, direction, place, datatype, body=""):
            return (f'<processDataItem uniqueID="{name}" direction="{direction}"><accessPath>{place}</accessPath>'
                    f"<datatype>{datatype}</datatype>{body}</processDataItem>")
        items = (placed("run", "Q", "0.1", "boolean") + placed("setpoint", "Q", "2.0", "integer16") +
                 placed("actual", "I", "1.0", "integer16", "<range><default>-2</default></range>"))
        text = description(item("other", "devicenet:0x64/1/1")).replace(
            "<parameterItemList>", f"<processDataItemList>{items}</processDataItemList><parameterItemList>")
        done = self.drivekit("io", self.file("slave.xml", text), "run=1", "setpoint=1500", "--count", 1, "--bus", "sim",
                             "--sim-group2", "--timeout", 50, "--trace")
        self.assertIn("40D#0200DC05", frames(done.stderr, "tx"))
        self.assertIn("3C1#00FEFF", frames(done.stderr, "rx"))
        self.assertIn("actual = -2", done.stdout)
        self.assertRegex(" ".join(frames(done.stderr, "tx")[-2:]), "40E#[04]04C030102 40E#004C030101")
