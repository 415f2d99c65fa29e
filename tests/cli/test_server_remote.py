"""`--bus server:`: commands through a server against the same commands direct, and against a scripted server."""
import json
import re
import signal
import socket
import subprocess

from harness import BUILD, FIXTURES, ROOT, Case, description, item, var
from pdo_drive import drive
from slcan import Line, text

EXAMPLES = ROOT / "docs" / "examples"
INVERTER, PUMP = EXAMPLES / "inverter.xml", EXAMPLES / "pump.xml"
SLAVE = FIXTURES / "devicenet" / "slave.xml"
XTRAPULS = ROOT / "dictionaries" / "infranor-xtrapuls" / "xtrapuls.xml"
SOCKETS = """return {version = 1, connections = {{name = "scale", protocol = "udp", client = "127.0.0.1", port = 0,
    mode = "sequence", terminator = "0D", strip = true, timeout_ms = 60000, address = 4, bytes = 2}}}"""


class Served(Case):
    servers = 0

    def simulate(self, path, link, *arguments):
        process = self.start("sim", path, "--bus", link + ":pty", *arguments, stderr=subprocess.DEVNULL)
        return f"{link}:{process.stdout.readline().strip()}"

    def serve(self, *arguments, listen=None):
        """Gives the bus's name."""
        self.servers += 1
        self.path = str(self.folder / f"socket{self.servers}")
        self.server = self.start("serve", *arguments, "--listen", listen or self.path, stderr=subprocess.DEVNULL)
        return "server:" + self.server.stdout.readline().split()[1]

    def client(self, *arguments):
        return self.start(*arguments, stderr=subprocess.PIPE)

    def connect(self):
        """Gives a function that calls a method of the last server."""
        connection = self.enterContext(socket.socket(socket.AF_UNIX))
        connection.settimeout(30)
        connection.connect(self.path)
        lines = self.enterContext(connection.makefile())

        def call(method, wait=True, **parameters):
            request = {"jsonrpc": "2.0", "id": 1, "method": method, "params": parameters}
            connection.sendall(json.dumps(request).encode() + b"\n")
            return wait and next(message for message in map(json.loads, lines) if "id" in message)
        return call


class SameAsDirect(Served):
    def compare(self, path, link, protocol, commands):
        """Each way has a simulator of its own. A command is its exit status, then its words."""
        choice = "--protocol", protocol
        one, other = (self.simulate(path, link, *choice) for _ in range(2))
        buses = one, self.serve(path, "--bus", other, *choice)
        for status, *words in commands:
            direct, served = (self.drivekit(*words, "--bus", bus, *choice, status=status) for bus in buses)
            self.assertEqual(served.stdout, direct.stdout, words)
            if status:
                self.assertEqual(served.stderr, direct.stderr, words)

        saved = [self.folder / "direct.txt", self.folder / "served.txt"]
        for bus, file in zip(buses, saved):
            self.drivekit("backup", path, "-o", file, "--bus", bus, *choice)
        self.assertEqual(*(re.sub(r"\d{4}-\d\d-\d\d.*", "", file.read_text()) for file in saved))
        return buses[1], saved[0]

    def restore(self, path, bus, saved, change):
        self.drivekit("diff", path, saved, "--bus", bus)
        self.drivekit("write", path, change, "--bus", bus)
        self.assertIn(change.split("=")[0], self.drivekit("diff", path, saved, "--bus", bus, status=1).stdout)
        self.drivekit("restore", path, saved, "--bus", bus)
        self.drivekit("diff", path, saved, "--bus", bus)

    def inverter(self, link, protocol):
        return self.compare(INVERTER, link, protocol, [
            (0, "run", INVERTER, self.file("s.lua", 'drive:write("speed_setpoint", 3) print(drive:read("status"))')),
            (0, "write", INVERTER, "current_limit=5.5", "speed_setpoint=-100"),
            (0, "read", INVERTER, "current_limit", "speed_setpoint", "heatsink", "--json"),
            (1, "write", INVERTER, "current_limit=99999"),
            (3, "read", INVERTER, "0x2FFF,0:u16", "--raw")])

    def test_canopen(self):
        bus, saved = self.inverter("slcan", "canopen")
        self.restore(INVERTER, bus, saved, "current_limit=4")
        rows = self.drivekit("watch", INVERTER, "current_limit", "--count", 2, "--rate", 50, "--bus", bus).stdout
        self.assertEqual(rows.count("5.5"), 2)
        self.assertIn("5.5", self.drivekit("shell", INVERTER, "--bus", bus, stdin="get current_limit\n").stdout)
        done = subprocess.run([BUILD / "examples" / "set_value", INVERTER, bus, "speed_setpoint", "12"],
                              capture_output=True, text=True)
        self.assertEqual(done.stdout, "12 rpm (raw 12)\n")

    def test_infranor(self):
        self.inverter("serial", "infranor")
        path = self.file("d.xml", description(item("a", "0x1000,0", "unsigned32", "RO") + item("b", "0x2000,0"),
                                              var("gain", "b")))
        self.restore(path, *self.compare(path, "serial", "infranor", [(0, "write", path, "gain=-3")]), "gain=4")

    def test_modbus(self):
        bus, saved = self.compare(PUMP, "serial", "modbus", [
            (0, "write", PUMP, "volume=-70000", "gain=1.5", "tag=north"),
            (0, "read", PUMP, "volume", "gain", "tag", "temperature", "--json"),
            (0, "read", PUMP, "holding:1:u16", "holding:2:u16", "--raw"),
            (3, "read", PUMP, "holding:999:u16", "--raw"),
            (0, "scan", "--nodes", "1-2", "--json")])
        self.restore(PUMP, bus, saved, "gain=2")

    def test_devicenet(self):
        bus, saved = self.compare(SLAVE, "slcan", "devicenet", [
            (0, "write", SLAVE, "devicenet:0x66/0x202C=1234", "devicenet:0x67/12#3=-7"),
            (0, "read", SLAVE, "devicenet:0x66/0x202C", "devicenet:0x67/12#3", "devicenet:0x64/1/2"),
            (3, "read", SLAVE, "devicenet:0x70/1/1:u16", "--raw")])
        self.restore(SLAVE, bus, saved, "p_ramp=99")
        self.assertIn("does not pass through a server", self.drivekit("io", SLAVE, "--bus", bus, status=2).stderr)

    def test_scan(self):
        for link in "slcan", "serial":
            direct = self.simulate(EXAMPLES / "servo.eds", link, "--nodes", "2-3")
            found = self.json("scan", "--nodes", "2-3", "--bus", direct)
            self.assertEqual([each["node"] for each in found], [2, 3])
            self.assertEqual(self.json("scan", "--nodes", "2-3", "--bus", self.serve("--bus", direct)), found)

    def test_auto(self):
        bus = self.serve("--bus", self.simulate(EXAMPLES / "servo.eds", "slcan"))
        self.file("library/servo/servo.eds", (EXAMPLES / "servo.eds").read_bytes())
        done = self.drivekit("read", "auto", "0x1018,1", "--bus", bus,
                             env={"DRIVEKIT_PATH": str(self.folder / "library")})
        self.assertIn("servo.eds", done.stderr)


class Files(Served):
    def test_jobs_of_several_clients_do_not_mix(self):
        for link in "slcan", "serial":
            bus = self.serve(XTRAPULS, "--bus", self.simulate(XTRAPULS, link))
            contents = {f"F{n}": bytes([65 + n]) * (1500 + n) for n in range(4)}
            for client in [self.client("files", "put", self.file(*each), "--bus", bus) for each in contents.items()]:
                self.assertEqual(client.wait(60), 0, client.stderr.read())
            readers = {name: self.client("files", "get", name, "-", "--bus", bus) for name in contents}
            for name, reader in readers.items():
                self.assertEqual(reader.communicate(timeout=60)[0].encode(), contents[name])

    def test_waiting_for_the_files(self):
        bus = self.serve(XTRAPULS, "--bus", "sim")
        call = self.connect()
        self.assertIn("result", call("transfer", node=1, address="0x5F4A,0", wire=9, reserve=True))
        patient, impatient = (self.client("files", "ls", "--bus", bus, "--trace") for _ in range(2))
        for client in patient, impatient:
            next(line for line in client.stderr if "busy" in line)
        impatient.send_signal(signal.SIGINT)
        self.assertNotEqual(impatient.wait(30), 0)
        self.assertIsNone(patient.poll())
        call("release_files", node=1)
        self.assertEqual(patient.wait(30), 0)

    def test_a_file_that_is_too_long_leaves_the_old_one(self):
        bus = self.serve(XTRAPULS, "--bus", self.simulate(XTRAPULS, "slcan"))
        self.drivekit("files", "put", self.file("a", "old"), "--bus", bus)
        done = self.drivekit("files", "put", self.file("a", bytes(2000001)), "--force", "--bus", bus, status=1)
        self.assertIn("2000000", done.stderr)
        self.assertEqual(self.drivekit("files", "get", "a", "-", "--bus", bus).stdout, "old")


class Frames(Served):
    def setUp(self):
        super().setUp()
        self.file("d.xml", drive())

    def test_nmt_goes_out_and_heartbeats_come_in(self):
        line = Line(self)
        bus = self.serve("d.xml", "--bus", line.bus)
        self.drivekit("nmt", "stop", "--node", 5, "--bus", bus)
        self.assertEqual(line.frame(), "000#0205")
        monitor = self.client("nmt", "monitor", "--bus", bus, "--json", "--count", 1)
        while True:
            line.write(text("085#1023030000000000"))
            try:
                monitor.wait(0.05)
                break
            except subprocess.TimeoutExpired:
                pass
        self.assertEqual(json.loads(monitor.stdout.read())["code"], 0x2310)

    def test_what_a_client_may_send(self):
        commands = [(0, "0105"), (0x80, "")]
        outputs = [(0x205, "01")]
        never = [(0x605, "2B00200001000000"), (0x585, "6000200000000000"), (0x705, "00"), (0x7E5, "04"), (0, "07")]
        for flags, allowed in (((), commands), (("--unlimited",), commands + outputs), (("--read-only",), [])):
            line = Line(self)
            self.serve("d.xml", "--bus", line.bus, *flags)
            call = self.connect()
            for frame in never + outputs + commands:
                self.assertEqual("result" in call("send_frame", id=frame[0], data=frame[1]), frame in allowed, frame)
            self.assertEqual(len(re.findall(r"t[0-9A-F]{4}", line.everything())), len(allowed))

    def test_process_data(self):
        link = self.simulate("d.xml", "slcan", "--node", 5)
        words = "io", "d.xml", "--node", 5, "--start", "--count", 3, "--bus"
        bus = self.serve("d.xml", "--bus", link)
        self.assertIn("--unlimited", self.drivekit(*words, bus, "speed=1", status=1).stderr)
        self.assertEqual(self.drivekit("nmt", "state", "--node", 5, "--bus", bus).stdout, "node 5 pre-operational\n")
        self.assertEqual(self.drivekit(*words, bus).stdout.count("TPDO1: speed = 0"), 3)
        self.stop(self.server)
        bus = self.serve("d.xml", "--bus", link, "--unlimited")
        self.assertIn("TPDO1: speed = -100.5 rpm", self.drivekit(*words, bus, "speed=-100.5").stdout)
        script = self.file("io.lua", 'drive:start_io{start = true} drive:write("speed", 7) print(drive:read("heat"))')
        done = self.drivekit("run", "d.xml", script, "--node", 5, "--bus", bus, "--trace")
        self.assertEqual(done.stdout, "-5.5\n")
        self.assertIn("tx 205#030E00", done.stderr)

    def test_read_only(self):
        bus = self.serve("d.xml", "--bus", "sim", "--read-only")
        for words in ("nmt", "reset", "--node", 1), ("write", "d.xml", "speed=1"), ("io", "d.xml", "--start"):
            self.assertIn("read-only", self.drivekit(*words, "--bus", bus, status=1).stderr)
        self.drivekit("read", "d.xml", "speed", "--bus", bus)


class Opening(Served):
    def read(self, bus, *arguments, **keywords):
        return self.drivekit("read", INVERTER, "status", "--bus", bus, *arguments, **keywords).stderr

    def test_options_work_or_are_refused(self):
        bus = self.serve(INVERTER, "--bus", "sim", "--pace", 8)
        self.read(bus, "--pace", 8, "--protocol", "CANopen")
        for option in (("--protocol", "modbus"), ("--fault", "loss=1%"), ("--word-order", "low-first"), ("--pace", 9),
                       ("--capture", "log"), ("--mac-id", 3), ("--whole-lines",), ("--node", 128)):
            self.assertIn(option[0], self.read(bus, *option, status=2))
        self.assertIn("timeout", self.read(bus, "--timeout", 60001, status=2))
        self.assertIn("within 37 ms", self.read(bus, "--node", 9, "--timeout", 37, status=3))
        self.assertRegex(self.read(bus, "--trace"),
                         "tx node 1 read 0x6041,0\n.*rx node 1 done 0x6041,0 = [0-9A-F]{4}\n")

    def test_token(self):
        good, bad = self.file("good", "0123456789abcdef0123\n"), self.file("bad", "0123456789abcdef0124\n")
        good.chmod(0o600)
        bus = self.serve(INVERTER, "--bus", "sim", "--token-file", good, listen="tcp:127.0.0.1:0")
        self.read(bus, "--token-file", self.file("copy", "\ufeff0123456789abcdef0123\r\n"))
        self.read(bus.replace("tcp:", ""), env={"DRIVEKIT_TOKEN_FILE": str(good)})
        self.assertIn("DRIVEKIT_TOKEN_FILE", self.read(bus, status=1))
        self.assertIn("token", self.read(bus, "--token-file", bad, status=1))

    def test_no_server(self):
        self.assertIn("drivekit serve", self.read("server:absent", status=3))
        self.assertIn("server:PATH", self.read("server:", status=2))

    def test_requests_that_make_no_sense(self):
        self.serve(INVERTER, "--bus", "sim")
        call = self.connect()
        for wrong in {"address": "0x10000,0"}, {"address": "2.0"}, {"wire": 14}, {"data": "01"}, {"node": 256}:
            answer = call("transfer", **{"node": 1, "address": "0x6042,0", "wire": 3, **wrong})
            self.assertEqual(answer["error"]["code"], -32602, wrong)


class Sharing(Served):
    def script(self, bus, path=INVERTER):
        """Gives a function that has one client read a variable, whenever it is called."""
        code = 'for name in io.lines() do print(select(2, pcall(drive.read, drive, name))) io.flush() end'
        client = self.start("run", path, self.file("reader.lua", code), "--bus", bus, stdin=subprocess.PIPE,
                            stderr=subprocess.DEVNULL)

        def read(name):
            print(name, file=client.stdin, flush=True)
            return client.stdout.readline()
        return read

    def test_a_client_never_lands_on_another_bus(self):
        line = Line(self)
        read = self.script(self.serve(INVERTER, "--bus", "sim", "--offer", line.bus))
        before = read("rated_current")
        call = self.connect()
        call("stop")
        self.assertIn("stopped", read("rated_current"))
        call("configure", bus="sim")
        self.assertEqual(read("rated_current"), before)
        call("stop")
        call("configure", bus=line.bus)
        self.assertIn("configured another bus", read("rated_current"))
        self.assertNotIn("t601", line.everything())

    def test_progress_and_cancelling(self):
        line = Line(self)
        self.serve("--bus", line.bus, "--unlimited")
        call = self.connect()
        call("transfer", wait=False, node=5, address="0x2000,0", wire=15, data="00" * 100, timeout=60)
        self.assertEqual(line.frame(), "605#2100200064000000")
        for answer in "6000200000000000", "2000000000000000":
            line.write(text("585#" + answer))
            line.frame()
        (progress,) = call("poll_transfers")["result"]
        self.assertEqual(progress["total"], 100)
        self.assertIn(progress["moved"], (7, 14))
        call("cancel_transfer", id=1)
        self.assertEqual(line.frame()[:12], "605#80002000")

    def test_a_listener_learns_that_frames_have_ended(self):
        bus = self.serve(self.file("d.xml", drive(heartbeat=20)), "--bus", "sim")
        monitor = self.client("nmt", "monitor", "--bus", bus)
        self.assertIn("node 1", monitor.stdout.readline())
        self.connect()("stop")
        self.assertIn("has lost or closed its bus", monitor.communicate(timeout=30)[1])
        self.assertEqual(monitor.returncode, 3)

    def test_the_database_with_and_without_a_bus(self):
        items = item("a", "db:4") + item("b", "0x2000,0")
        path = self.file("db.xml", description(items, var("x", "a") + var("y", "b")))
        for link in (), (path, "--bus", "sim"):
            bus = self.serve(*link, "--sockets", self.file("sockets.lua", SOCKETS))
            port = self.connect()("sockets")["result"][0]["port"]
            with socket.socket(type=socket.SOCK_DGRAM) as device:
                device.sendto(b"\x07\x07\r", ("127.0.0.1", port))
            self.assertEqual(self.json("read", path, "x", "--bus", bus)[0]["value"], 0x0707)
            self.drivekit("read", path, "y", "--bus", bus, status=0 if link else 1)


class Scripted(Case):
    """The test is the server."""

    def begin(self, *words):
        listener = self.enterContext(socket.socket(socket.AF_UNIX))
        listener.bind(str(self.folder / "socket"))
        listener.listen()
        listener.settimeout(30)
        self.process = self.start(words[0], INVERTER, *words[1:], "--bus", "server:socket", stderr=subprocess.PIPE)
        self.connection = self.enterContext(listener.accept()[0])
        self.connection.settimeout(30)
        self.requests = map(json.loads, self.enterContext(self.connection.makefile()))
        self.answer(next(self.requests), {"protocol": "canopen"})
        return next(self.requests)

    def answer(self, request, result):
        self.connection.sendall(json.dumps({"jsonrpc": "2.0", "id": request["id"], "result": result}).encode() + b"\n")

    def failure(self):
        message = self.process.communicate(timeout=60)[1]
        self.assertNotEqual(self.process.returncode, 0)
        return message

    def test_a_write_whose_answer_is_lost(self):
        request = self.begin("write", "speed_setpoint=-2", "--timeout", 250, "--block")
        self.assertEqual(request["params"],
                         {"node": 1, "address": "0x6042,0", "wire": 3, "timeout": 0.25, "block": True, "data": "FEFF"})
        self.connection.shutdown(socket.SHUT_WR)
        self.assertEqual(self.failure().count("may have been written"), 1)
        self.assertNotIn("transfer", [each["method"] for each in self.requests])

    def test_waiting_for_a_turn_is_no_timeout(self):
        request = self.begin("read", "speed_setpoint", "--timeout", 1)
        for _ in range(2):
            self.answer(next(self.requests), [])
        self.answer(request, "FEFF")
        self.assertIn("-2", self.process.communicate(timeout=60)[0])

    def test_a_server_that_hangs(self):
        self.begin("write", "speed_setpoint=1")
        self.assertRegex(self.failure(), "has not answered for 7 seconds.*may have been written")

    def test_an_interrupt_cancels(self):
        request = self.begin("write", "speed_setpoint=1")
        self.process.send_signal(signal.SIGINT)
        self.assertIn("may have been written", self.failure())
        self.assertIn({"id": request["id"]}, [each["params"] for each in self.requests])

    def test_a_value_of_the_wrong_size(self):
        self.answer(self.begin("read", "speed_setpoint"), "FE")
        self.assertIn("not drivekit's protocol", self.failure())
