"""Several simulated drives, their behaviour and their faults, from the command line."""
import socket
import subprocess

from harness import IDENTITY, Case, description, item, var

WORDS = item("c", "0x6040,0", "unsigned16") + item("s", "0x6041,0", "unsigned16", "RO")
NAMES = var("control", "c") + var("status", "s")


class Network(Case):
    def serve(self, content, *arguments):
        self.process = self.start("sim", self.file("d.xml", content), *arguments, stderr=subprocess.DEVNULL)
        return self.process.stdout.readline().strip()

    def read(self, name, *bus):
        return self.json("read", "d.xml", name, "--timeout", 30000, *bus)[0]["value"]

    def test_each_node_has_its_own_state_and_the_traffic_is_captured(self):
        path = self.serve(description(WORDS, NAMES), "--bus", "slcan:pty", "--nodes", "2-3", "--fault", "delay=2",
                          "--capture", "sim.log")
        bus = ["--bus", f"slcan:{path}"]
        self.drivekit("write", "d.xml", "control=6", *bus, "--node", 3, "--timeout", 30000)
        self.assertEqual([self.read("status", *bus, "--node", node) for node in (2, 3)], [0x240, 0x231])
        self.process.terminate()
        self.assertEqual(self.process.wait(30), 0)
        log = (self.folder / "sim.log").read_text()
        self.assertIn("603#2B40600006000000", log)
        self.assertIn("583#4B41600031020000", log)

    def test_the_state_machine_is_reached_by_an_items_other_path(self):
        registers = WORDS.replace("0x6040,0", "holding:1").replace("0x6041,0", "holding:2")
        entity = (f'<communicationEntity protocol="Modbus"><parameterItemList>{registers}</parameterItemList>'
                  "</communicationEntity></DeviceManagerObject>")
        place = self.serve(description(WORDS, NAMES).replace("</DeviceManagerObject>", entity),
                           "--bus", "tcp:127.0.0.1:0", "--protocol", "modbus")
        bus = ["--bus", f"tcp:{place}", "--protocol", "modbus"]
        for control, status in ((6, 0x231), (15, 0x637)):
            self.drivekit("write", "d.xml", f"control={control}", "--timeout", 30000, *bus)
            self.assertEqual(self.read("status", *bus), status)

    def test_a_status_word_alone_is_a_plain_value(self):
        self.file("d.xml", description(item("s", "0x6041,0", "unsigned16", "RO"), var("status", "s")))
        self.assertEqual(self.read("status", "--bus", "sim"), 0)

    def test_an_identity_that_is_not_listed(self):
        self.file("d.xml", description(WORDS, identity=IDENTITY.replace("<vendor>", '<vendor vendorID="0x1234">')))
        self.assertEqual(self.read("0x1018,1:u32", "--bus", "sim"), 0x1234)
        self.drivekit("read", "d.xml", "0x1018,2:u32", "--bus", "sim", status=3)

    def test_a_tcp_client_that_goes_leaves_nothing_behind(self):
        place = self.serve(description(item("p", "holding:1", "unsigned16"), var("word", "p")),
                           "--bus", "tcp:127.0.0.1:0", "--protocol", "modbus", "--fault", "delay=20")
        host, port = place.split(":")[-2:]
        with socket.create_connection((host, int(port))) as client:
            client.sendall(bytes.fromhex("0001 0000 0006 01 06 0001 002A" "0002 0000 0006 01"))
        with socket.create_connection((host, int(port)), timeout=30) as client:
            client.sendall(bytes.fromhex("0003 0000 0006 01 03 0001 0001"))
            answers = client.makefile("rb")
            self.assertEqual(answers.read(11), bytes.fromhex("0003 0000 0005 01 03 02 002A"))

    def test_faults_as_people_type_them(self):
        self.file("d.xml", description(WORDS, NAMES))
        for fault in ("DELAY = 0,5 ms", "loss=0", "Duplicate=100 %", "late=100%:1.5", "restart=1", "seed=0x10"):
            self.assertEqual(self.read("status", "--bus", "sim", "--fault", fault), 0x240, fault)
        for fault in ("loss=5", "loss=0.05", "loss=101%", "loss", "loss=5%:3", "delay=-1", "trip=3:0", "trip=3:65536"):
            done = self.drivekit("read", "d.xml", "status", "--bus", "sim", "--fault", fault, status=2)
            self.assertRegex(done.stderr, f"--fault {fault}: [a-z]+ takes .*, as in ")
        done = self.drivekit("sim", "d.xml", "--bus", "slcan:pty", "--fault", "smoke=1%", status=2)
        self.assertIn("the kinds are loss, late,", done.stderr)

    def test_faults_are_not_for_real_buses(self):
        self.file("d.xml", description(WORDS, NAMES))
        done = self.drivekit("read", "d.xml", "status", "--bus", "slcan:absent", "--fault", "loss=5%", status=2)
        self.assertIn("--fault is for the simulator", done.stderr)
