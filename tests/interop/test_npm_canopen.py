"""Reads and writes against the SDO server of npm's canopen, which judges each value in its own terms."""
import json
import os
import random
import select
import subprocess
from decimal import Decimal
from pathlib import Path

from harness import Case, description, item, var
from slcan import PATIENCE, Line

# Name: our type, theirs, the first value, and one to write.
OBJECTS = {
    "i8": ("integer8", "INTEGER8", -128, 127),
    "i16": ("integer16", "INTEGER16", -125, -32768),
    "i24": ("integer24", "INTEGER24", -8388608, -2),
    "i32": ("integer32", "INTEGER32", -2147483648, 2147483647),
    "i48": ("integer48", "INTEGER48", -2**47, 2**47 - 1),
    "i64": ("integer64", "INTEGER64", -2**63, 2**63 - 1),
    "u8": ("unsigned8", "UNSIGNED8", 255, 1),
    "u16": ("unsigned16", "UNSIGNED16", 567, 65535),
    "u32": ("unsigned32", "UNSIGNED32", 4294967295, 305419896),
    "u64": ("unsigned64", "UNSIGNED64", 2**64 - 1, 2**63 + 1),
    "r32": ("float32", "REAL32", Decimal("1.5"), Decimal("-0.375")),
    "r64": ("float64", "REAL64", Decimal("0.1"), Decimal("-1234.56789")),
    "text": ("visiblestring", "VISIBLE_STRING", "123456789", "a name of some length"),
}
INDEXES = {name: 0x2000 + position for position, name in enumerate(OBJECTS)}
OTHERS = [
    {"index": 0x3000, "type": "INTEGER16", "defaultValue": 0, "lowLimit": -500, "highLimit": 500},
    {"index": 0x3001, "type": "UNSIGNED8", "defaultValue": 1, "accessType": "ro"},
    {"index": 0x3003, "type": "OCTET_STRING", "defaultValue": "00"},
]


class Server(Case):
    block_size = 127

    def setUp(self):
        super().setUp()
        items = "".join(item(f"p_{name}", f"{INDEXES[name]:#x},0", row[0]) for name, row in OBJECTS.items())
        items += item("p_torque", "0x3000,0") + item("p_fixed", "0x3001,0", "unsigned8") + item("p_absent", "0x3002,0")
        items += item("p_data", "0x3003,0", "domain")
        variables = "".join(var(name, f"p_{name}") for name in ("fixed", "absent"))
        variables += var("torque", "p_torque", "<scalingFactor>0.1</scalingFactor>")
        self.file("d.xml", description(items, variables))

        objects = [{"index": INDEXES[name], "type": row[1], "defaultValue": str(row[2])}
                   for name, row in OBJECTS.items()]
        line = Line(self)
        self.bus = ["--bus", line.bus + "@500k", "--node", 5, "--timeout", 1000 * PATIENCE]
        self.server = subprocess.Popen(
            ["node", Path(__file__).with_name("sdo_server.js"), *map(json.dumps, objects + OTHERS)],
            stdin=line.descriptor, stdout=line.descriptor, stderr=subprocess.PIPE, bufsize=0,
            env={**os.environ, "BLOCK_SIZE": str(self.block_size)})
        self.addCleanup(self.stop, self.server)
        self.assertEqual(self.report(), "ready")

    def report(self):
        self.assertTrue(select.select([self.server.stderr], [], [], PATIENCE)[0], "the server reports nothing")
        return self.server.stderr.readline().decode().strip()

    def read(self, *names):
        return [row["value"] for row in self.json("read", "d.xml", *names, *self.bus)]


class NpmCanopen(Server):
    def test_every_type_both_ways(self):
        addresses = [f"{index:#x},0" for index in INDEXES.values()]
        self.assertEqual(self.read(*addresses), [row[2] for row in OBJECTS.values()])
        for address, (name, row) in zip(addresses, OBJECTS.items()):
            self.drivekit("write", "d.xml", f"{address}={row[3]}", *self.bus)
            self.assertEqual(json.loads(self.report()), {"index": INDEXES[name], "value": str(row[3])})
        self.assertEqual(self.read(*addresses), [row[3] for row in OBJECTS.values()])

    def test_texts_of_every_length_around_the_segment_borders(self):
        address = f"{INDEXES['text']:#x},0"
        for length in [*range(1, 16), 700]:
            text = ("abcdefghijk" * 64)[:length]
            self.drivekit("write", "d.xml", f"{address}={text}", *self.bus)
            self.assertEqual(json.loads(self.report())["value"], text)
            self.assertEqual(self.read(address), [text])

    def test_a_scaled_value(self):
        self.drivekit("write", "d.xml", "torque=-12.5", *self.bus)
        self.assertEqual(json.loads(self.report())["value"], "-125")
        self.assertEqual(self.read("torque"), [Decimal("-12.5")])

    def test_aborts_come_in_words(self):
        for assignment, words in [("torque=50.1", "too high (SDO abort 0x06090031)"), ("torque=-50.1", "too low"),
                                  ("fixed=2", "read-only"), ("absent=1", "does not exist")]:
            self.assertIn(words, self.drivekit("write", "d.xml", assignment, *self.bus, status=3).stderr)
        self.assertEqual(self.read("torque", "fixed"), [0, 1])


class Blocks(Server):
    sizes = [*range(1, 65), *(border + step for border in (448, 889, 1024, 1778, 2667, 3556) for step in (-1, 0, 1, 7)),
             4095, 4096]

    def test_both_ways(self):
        for size in self.sizes:
            value = random.Random(size).randbytes(size).hex()
            written = self.drivekit("write", "d.xml", f"0x3003,0={value}", "--block", "--trace", *self.bus)
            self.assertEqual(json.loads(self.report())["value"], value)
            read = self.drivekit("read", "d.xml", "0x3003,0", "--block", "--trace", "--json", *self.bus)
            self.assertEqual(json.loads(read.stdout)[0]["value"].lower().replace(" ", ""), value)
            for done in written, read:
                self.assertIn("block end accepted", done.stderr)
                self.assertNotIn("no CRC", done.stderr)


class SmallBlocks(Blocks):
    block_size = 3
    sizes = [1, 20, 21, 22, 42, 43, 1000]


class SingleSegments(Blocks):
    block_size = 1
    sizes = [1, 7, 8, 14, 100]
