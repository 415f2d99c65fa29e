"""Modbus from the command line, and the simulator against literal frames."""
import random
import re
import socket
import subprocess

from harness import ROOT, Case, description, item, var

PUMP = ROOT / "docs" / "examples" / "pump.xml"


class Client(Case):
    def sent(self, *arguments):
        trace = self.drivekit(*arguments, "--bus", "sim", "--trace").stderr
        return re.findall(r"^tx \w+  node 1 (.*)", trace, re.M)

    def test_word_order_comes_from_the_option_then_the_item_then_the_device(self):
        write = ("write", PUMP, "volume=65538", "gain=1.5")
        self.assertEqual(self.sent(*write), ["write holding:1 = 0x0002 0x0001", "write holding:3 = 0x3FC0 0x0000"])
        self.assertEqual(self.sent(*write, "--word-order", "High-First")[0], "write holding:1 = 0x0001 0x0002")
        self.assertEqual(self.sent(*write, "--word-order", "low-first")[1], "write holding:3 = 0x0000 0x3FC0")

    def test_a_misspelt_word_order_is_refused(self):
        path = self.file("d.xml", PUMP.read_text(encoding="utf-8").replace('"high-first"', '"big"'))
        self.assertIn("p_gain: the item's wordOrder is 'big'",
                      self.drivekit("sim", path, "--bus", "serial:pty", status=1).stderr)
        with socket.create_server(("127.0.0.1", 0)) as drive:
            done = self.drivekit("write", path, "gain=1", "--bus", f"tcp:127.0.0.1:{drive.getsockname()[1]}", status=1)
            self.assertIn("gain: the item's wordOrder is 'big'", done.stderr)
            with drive.accept()[0] as connection:
                self.assertEqual(connection.recv(100), b"")

    def test_bad_options(self):
        for option, value, words in (("--word-order", "big", "high-first or low-first"),
                                     ("--framing", "ascii", "rtu or tcp"), ("--adapter-echo", "2", "yes or no"),
                                     ("--node", 0, "broadcast"), ("--node", 248, "1 to 247")):
            self.assertIn(words, self.drivekit("read", PUMP, "tag", "--bus", "sim", option, value, status=2).stderr)

    def test_a_bit_is_written_within_its_registers(self):
        bit = ('<property name="wordOrder" value="low-first"/><edit>1</edit><parameterItem uniqueID="b" access="RW">'
               "<bytePos>2</bytePos><bitPos>1</bitPos><datatype>bool</datatype></parameterItem>")
        path = self.file("d.xml", description(item("w", "holding:4", "bitstring32", body=bit), var("brake", "b")))
        self.assertEqual(self.sent("write", path, "brake=1"),
                         ["read holding:4, count 2", "write holding:4 = 0x0001 0x0002"])


class Simulator(Case):
    def serve(self, *options):
        process = self.start("sim", PUMP, "--bus", "tcp:127.0.0.1:0", *options, stderr=subprocess.DEVNULL)
        self.address = ("127.0.0.1", int(process.stdout.readline().rsplit(":", 1)[1]))

    def talk(self, conversation):
        """Each line is a request, and its answer or a dash."""
        with socket.create_connection(self.address, timeout=20) as peer, peer.makefile("rb") as answers:
            for line in conversation.strip().splitlines():
                request, answer = line.replace("-", "", 1).split(" > ")
                expected = bytes.fromhex(answer.split("#")[0])
                peer.sendall(bytes.fromhex(request))
                self.assertEqual(answers.read(len(expected)).hex(), expected.hex(), line)

    def test_tcp(self):
        self.serve()
        self.talk("""
            0001 0000 000D 01 10 0000 0003 06 1388 0002 0001 > 0001 0000 0006 01 10 0000 0003 # two values
            0002 0000 0006 FF 03 0002 0001 > 0002 0000 0005 FF 03 02 0001 # half of one may be read
            0003 0000 0006 01 06 0001 0007 > 0003 0000 0003 01 86 02 # but not written
            0004 0000 0006 01 06 0000 1771 > 0004 0000 0003 01 86 03 # past the limit
            0005 0000 0006 01 03 0000 007E > 0005 0000 0003 01 83 03
            0006 0000 0006 01 03 0008 0002 > 0006 0000 0003 01 83 02
            0007 0000 0009 01 10 0000 0003 06 0000 > 0007 0000 0003 01 90 03 # shorter than it says
            0008 0000 0002 01 11 > 0008 0000 0003 01 91 01
            0009 0000 0006 02 03 0000 0001 > 0009 0000 0003 02 83 0B
            000A 0000 0006 00 03 0000 0001 > 000A 0000 0005 00 03 02 1388""")

    def test_rtu(self):
        self.serve("--framing", "rtu")
        self.talk("""
            01 03 0013 0001 75CF > 01 83 02 C0F1
            01 06 0000 1388 849D > - # a wrong CRC
            02 03 0000 0001 8439 > - # another node
            01 03 0000 0001 840A > 01 03 02 0000 B844
            01 06 0000 1388 849C > 01 06 0000 1388 849C""")

    def test_random_requests_each_get_an_answer(self):
        self.serve()
        chance = random.Random(5)
        with socket.create_connection(self.address, timeout=20) as peer, peer.makefile("rb") as answers:
            for number in range(1000):
                size = chance.choice((0, 3, 4, 4, 7, 9, 252))
                body = bytes([1, chance.choice((3, 4, 6, 16, 23)), *chance.choices((0, 0, 0, 1, 2, 4, 255), k=size)])
                peer.sendall(number.to_bytes(2, "big") + len(body).to_bytes(4, "big") + body)
                prefix = answers.read(6)
                self.assertEqual(int.from_bytes(prefix[:2], "big"), number)
                self.assertEqual(answers.read(prefix[5])[1] & 0x7F, body[1])
