"""The promises of docs/compatibility.md. The fixtures are never made anew, and interface.txt only ever grows."""
import decimal
import json
import re

from eds_case import eds, entry
from harness import FIXTURES
from server_case import ServerCase

VERSION_1 = FIXTURES / "version1"
LUA_NAMES = """
local dk, cia402 = require "drivekit", require "drivekit.cia402"
local owners = {dk = dk, drive = drive, bus = drive.bus, description = drive.description, cia402 = cia402,
                axis = cia402.new(drive)}
for line in io.lines() do
    local owner, name = line:match "(%w+)%.(.+)"
    if owners[owner][name] == nil then print(line) end
end
"""


def promised(kind):
    rows = [line.split() for line in (FIXTURES / "interface.txt").read_text().splitlines()]
    return {row[1]: row[2:] for row in rows if row[0] == kind}


class StoredFormats(ServerCase):
    def assert_holds(self, now, then, place):
        """Later versions may add keys, and change nothing else."""
        if isinstance(then, dict):
            for key in then:
                self.assertIn(key, now, place)
                self.assert_holds(now[key], then[key], f"{place}.{key}")
        elif isinstance(then, list):
            self.assertEqual(len(now), len(then), place)
            for number, pair in enumerate(zip(now, then)):
                self.assert_holds(*pair, f"{place}[{number}]")
        else:
            self.assertEqual(now, then, place)

    def test_dictionaries_of_version_1_open_whole(self):
        for name in ("complete", "servo"):
            self.assertEqual((VERSION_1 / f"{name}.dkd").read_bytes()[8:12], b"\1\0\0\0")
            then = json.loads((VERSION_1 / f"{name}.json").read_text(encoding="utf-8"), parse_float=decimal.Decimal)
            self.assert_holds(self.json("dump", VERSION_1 / f"{name}.dkd"), then, name)

    def test_a_dictionary_of_version_1_scales_and_guards(self):
        """`ramp` is 0x2000,1 in hundredths, and its item ends at 5000."""
        command = ("write", VERSION_1 / "complete.dkd", "--bus", "sim", "--trace", "--level", 2)
        self.assertIn("601#2B00200196000000", self.drivekit(*command, "ramp=1.5").stderr)
        self.assertNotIn("601#2B", self.drivekit(*command, "ramp=50.05", status=1).stderr)

    def test_backups_of_version_1_restore_bit_for_bit(self):
        self.file("drive.eds", eds(entry("2000", 3) + entry("2002", 8, DefaultValue=1) + entry("2003", 9)
                                   + entry("2004", 10, DefaultValue="0102") + entry("2005", 0x15, DefaultValue=1))
                  .replace("VendorNumber=1", "VendorNumber=0x77"))
        expected = {0x2000: "9CFF", 0x2002: "00000080", 0x2003: "20" + "61" * 32, 0x2004: "0102",
                    0x2005: "0100000000000000"}
        for name in ("version1.dcf", "version1.txt"):
            self.serve("drive.eds", "--bus", "sim", listen=self.folder / f"{name}.sock")
            self.drivekit("restore", "drive.eds", FIXTURES / "backup" / name, "--bus", self.bus)
            client = self.client()
            self.assertEqual({index: client.call("read_port", index=index, subindex=0)["data"] for index in expected},
                             expected, name)


class Interface(ServerCase):
    def test_commands_and_flags(self):
        rare = self.drivekit("help", "protocols").stdout
        commands = promised("command")
        self.assertIn("compile", commands)
        for command, flags in commands.items():
            text = self.drivekit(command, "--help").stdout
            text += rare if "help protocols" in text else ""
            listed = re.findall(r"^  (?:(-\w),|   ) (--[\w-]+)", text, re.M)
            self.assertEqual(set(flags) - {flag for pair in listed for flag in pair}, set(), command)

    def test_generators(self):
        for name in promised("words")["gen"]:
            self.assertIn("cannot read absent.xml", self.drivekit("gen", name, "absent.xml", status=1).stderr, name)

    def test_lua_names(self):
        names = [f"{owner}.{name}\n" for owner, names in promised("lua").items() for name in names]
        done = self.drivekit("run", VERSION_1 / "servo.dkd", self.file("s.lua", LUA_NAMES), "--bus", "sim",
                             stdin="".join(names) + "drive.absent\n")
        self.assertEqual(done.stdout, "drive.absent\n")

    def test_server_methods_and_their_parameters(self):
        """The first unknown parameter is named, and the method is not run."""
        self.serve_plain()
        client = self.client()
        methods = promised("method")
        self.assertIn("read", methods)
        for method, parameters in methods.items():
            refusal = self.refusal(client, method, **dict.fromkeys(parameters), absent=1)
            self.assertIn(f"{method} has no parameter 'absent'", refusal.message)
