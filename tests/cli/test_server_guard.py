"""Raw writes through the server are held to the description."""
from harness import description, item, var
from served_drive import DriveCase, drive, limits


class Guard(DriveCase):
    def put(self, client, index, data, sub=0, **params):
        """None when it was written, else the message."""
        answer = client.call("write_port", index=index, subindex=sub, data=data, **params)
        return None if answer["status"] == 1 else answer["message"]

    def test_what_a_write_by_name_could_send_passes(self):
        client = self.open()
        for index, data, sub in ((0x2000, "2003", 0), (0x2000, "E0FC", 0), (0x2001, "03", 0), (0x2005, "0A00", 0),
                                 (0x2007, "0A00", 0), (0x2007, "6400", 0), (0x2008, "E803", 0), (0x2009, "4142", 0),
                                 (0x200C, "CDCCCC3D", 0), (0x1600, "00", 0), (0x1010, b"save".hex(), 1)):
            self.assertIsNone(self.put(client, index, data, sub), hex(index))

    def test_the_rest_never_reaches_the_bus(self):
        client = self.open("--trace")
        for index, data, sub, why in (
                (0x2000, "2103", 0, "torque: 80.1 % is outside the range -80 to 80 %"), (0x2000, "DFFC", 0, "-80.1"),
                (0x2000, "01", 0, "takes 2 bytes"), (0x2000, "01000000", 0, "takes 2 bytes"),
                (0x2001, "02", 0, "not a listed value"), (0x2003, "0000", 0, "sensor: it is read-only"),
                (0x2005, "0B00", 0, "0 to 10"), (0x2007, "3200", 0, "outside"), (0x200C, "0000C07F", 0, "NaN"),
                (0x200C, "CECCCC3D", 0, "outside"), (0x1600, "09", 0, "1 to 8"), (0x1010, b"load".hex(), 1, "0 to 1")):
            self.assertIn(why, self.put(client, index, data, sub) or "written", hex(index))
        self.assertNotIn("tx ", self.log())

    def test_an_undescribed_object_is_the_drive_s_to_judge(self):
        self.assertEqual(self.open().call("write_port", index=0x3000, subindex=0, data="01")["status"], 0x06020000)

    def test_a_member_may_keep_a_bad_value_but_not_get_one(self):
        client = self.open_library(a=drive(second=2))
        self.assertEqual(client.call("read_port", index=0x200D, subindex=0)["data"], "0001")
        self.assertIn("first: 6 is outside", self.put(client, 0x200D, "0602"))
        self.assertIsNone(self.put(client, 0x200D, "0501"))
        self.assertIsNone(self.put(client, 0x200D, "0502"))
        self.assertIn("second: 1 is outside", self.put(client, 0x200D, "0501"))

    def test_a_remote_pipeline_gets_through_and_its_raw_writes_do_not(self):
        self.open()
        self.drivekit("write", "d.xml", "torque=-80", "halved=20", "ranged=9.99", "first=5", "mode=run", "real=0.1",
                      "led=1", "text=abc", "high=110", "huge=18446744073709551615", "--bus", self.bus)
        self.assertIn("--unlimited",
                      self.drivekit("write", "d.xml", "torque=801", "--raw", "--bus", self.bus, status=1).stderr)

    def test_a_restore_with_a_marked_store_command(self):
        items = item("p", "holding:1") + item("q", "holding:2", body='<property name="store" value="7"/>')
        self.serve(self.file("m.xml", description(items, var("a", "p") + var("b", "q", limits(0, 1)))), "--bus", "sim")
        self.drivekit("backup", "m.xml", "-o", "saved.txt", "--bus", self.bus)
        self.drivekit("write", "m.xml", "a=9", "--bus", self.bus)
        self.drivekit("restore", "m.xml", "saved.txt", "--store", "--bus", self.bus)
        self.assertEqual([each["raw"] for each in self.json("read", "m.xml", "a", "b", "--bus", self.bus)], [0, 7])

    def test_registers(self):
        items = item("p", "holding:10", "unsigned32") + item("q", "holding:20")
        self.serve(self.file("m.xml", description(items, var("a", "p", limits(0, 9)) + var("b", "q"))),
                   "--bus", "sim", "--word-order", "high-first")
        self.drivekit("write", "m.xml", "a=9", "b=-1", "--bus", self.bus)
        for target in ("holding:11:u16=1", "holding:19:u32=1"):
            self.assertIn("covers registers",
                          self.drivekit("write", "m.xml", target, "--raw", "--bus", self.bus, status=1).stderr)

    def test_a_serial_line_takes_a_number_only_as_its_own_type(self):
        client = self.open("--protocol", "infranor")
        for other in ("octet_string", "u16"):
            self.assertIn("must be written as integer16", self.put(client, 0x2000, "2003", type=other))
        self.assertIsNone(self.put(client, 0x2000, "2003"))
        self.assertEqual(client.call("read", name="torque")["value"], 80)

    def test_unlimited(self):
        client = self.open("--unlimited")
        self.assertIsNone(self.put(client, 0x2000, "2103"))
        self.assertEqual(client.call("write", name="torque", value=900, raw=True)["raw"], 900)
        self.assertEqual(self.refusal(client, "write", name="torque", value=90).data["kind"], "limit")

    def test_by_the_library(self):
        client = self.open_library(a=drive())
        numbers = [client.send("write_port", index=0x2000, subindex=0, data=data) for data in ("2103", "0100", "0200")]
        self.assertEqual([client.result(number)["status"] == 1 for number in numbers], [False, True, True])
        self.assertEqual(client.call("read", name="torque")["raw"], 2)
        self.assertIn("not written", self.put(client, 0x2000, "0100", node=2, timeout=0.05))

    def test_a_node_that_the_library_lacks_is_not_guarded(self):
        self.assertIsNone(self.put(self.open_library(), 0x2000, "2103"))

    def test_a_doubtful_library_refuses(self):
        self.assertIn("two candidates", self.put(self.open_library(a=drive(), b=drive()), 0x2000, "0100"))
