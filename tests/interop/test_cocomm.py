"""The gateway with CANopenLinux's cocomm, which DRIVEKIT_COCOMM names."""
import base64
import os
import random
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor

from gateway_case import GatewayCase

COCOMM = os.environ.get("DRIVEKIT_COCOMM")


@unittest.skipUnless(COCOMM, "DRIVEKIT_COCOMM does not name a cocomm program")
class Cocomm(GatewayCase):
    def cocomm(self, address, *arguments, stdin="", status=0):
        kind, place = address.split(":", 1)
        target = ["-s", place] if kind == "unix" else ["-t", "127.0.0.1", "-p", place.rsplit(":", 1)[-1]]
        done = subprocess.run([COCOMM, *target, *arguments], input=stdin, capture_output=True, text=True, timeout=60,
                              env={})
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def test_arguments_and_exit_status(self):
        address = self.serve_gateway()
        self.assertEqual(self.cocomm(address, "1 write 0x1017 0 u16 1000", "1 read 0x1017 0 u16"), "1000")
        self.assertEqual(self.cocomm(address, "1 w 0x2005 0 vs save", "1 r 0x2005 0 vs", "1 reset node"), '"save"')
        self.assertIn("sdo_timeout", self.cocomm(address, "help", "help datatype", "help lss"))
        for command in ["1 r 0x3000 0 u8", "1 r 0x2000 0 u16", "lss_store", "1 w 0x2000 0 u8 " + "\x01" * 300]:
            self.assertEqual(self.cocomm(address, command, status=1), "")

    def test_a_file_of_commands(self):
        path = self.file("commands.txt", "# set up\n[1] set node 1\n\n[2] r 0x1017 0 x16\r\n[3] 1 start\n")
        self.assertEqual(self.cocomm(self.serve_gateway(), "-o", "flat", "-f", path).split(),
                         ["[1]", "OK", "[2]", "0x0000", "[3]", "OK"])

    def test_a_long_domain_from_standard_input(self):
        address = self.serve_gateway()
        value = base64.b64encode(random.Random(1).randbytes(30000)).decode()
        self.cocomm(address, "-i", "1 w 0x2006 0 d", stdin=value + "\n")
        self.assertEqual(self.cocomm(address, "set sdo_block 1", "1 r 0x2006 0 d"), value)

    def test_several_at_once_over_tcp_with_a_token(self):
        token = "0123456789abcdef0123456789abcdef"
        self.file("token", token).chmod(0o600)
        address = self.serve_gateway("--nodes", "1-8", "--token-file", "token", gateway="tcp:127.0.0.1:0")

        def work(node):
            lines = [f"authenticate {token}", f"set node {node}", f"w 0x2000 0 u8 {node}"] + ["r 0x2000 0 u8"] * 200
            return self.cocomm(address, stdin="".join(f"[{i}] {line}\n" for i, line in enumerate(lines)))

        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(list(pool.map(work, range(1, 9))), [str(node) * 200 for node in range(1, 9)])
