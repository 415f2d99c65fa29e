"""The .dkd file, read here by nothing but docs/dictionary.md, with xxhsum for the hash."""
import struct
import subprocess

from harness import FIXTURES, Case


def xxh32(data):
    return int(subprocess.run(["xxhsum", "-H0"], input=data, capture_output=True, check=True).stdout.split()[0], 16)


class Dictionary(Case):
    def setUp(self):
        super().setUp()
        self.drivekit("compile", FIXTURES / "complete/complete.xml", "-o", "good.dkd")
        self.good = (self.folder / "good.dkd").read_bytes()

    def test_the_layout_is_as_documented(self):
        magic, version, checksum, length, count = struct.unpack_from("<8s4I", self.good)
        self.assertEqual((magic, version, length), (b"\x89DKD\r\n\x1a\n", 1, len(self.good)))
        self.assertEqual(checksum, xxh32(self.good[16:]))
        sections = {number: self.good[offset:offset + size]
                    for number, offset, size in struct.iter_unpack("<3I", self.good[24:24 + 12 * count])}

        def word(section, position):
            return struct.unpack_from("<I", sections[section], 4 * position)[0]

        def record(section, number):
            at = word(section, number - 1)
            following = (word(2, at + 1 + n) for n in range(32))
            return [next(following) if word(2, at) >> bit & 1 else 0 for bit in range(32)]

        def string(at):
            return sections[1][at + 4:at + 4 + struct.unpack_from("<I", sections[1], at)[0]]

        def find(index, key):
            slots, wanted = len(sections[index]) // 8, xxh32(key)
            return next(word(index, (wanted + n) % slots * 2 + 1) for n in range(slots)
                        if word(index, (wanted + n) % slots * 2) == wanted)

        number = find(13, b"ramp")
        self.assertEqual(find(14, struct.pack("<4I", 1, 0x2000, 1, 0)), number)
        ramp = record(4, number)
        self.assertEqual([string(ramp[n]) for n in (0, 9, 11, 13, 14)], [b"ramp", b"s", b"0.01", b"0.5", b"60"])
        self.assertEqual(ramp[16:22], [50, 0, 5000, 0, 200, 0])
        self.assertEqual(record(5, ramp[1])[1], 6)

    def test_a_damaged_file_is_refused_with_the_reason(self):
        good = self.good
        for content, reason in ((good[:-1], "cut short"), (good[:20], "cut short"), (good[:6], "cut short"),
                                (good[:900] + bytes([good[900] ^ 1]) + good[901:], "checksum"),
                                (good[:8] + b"\2" + good[9:], "newer format version"),
                                (good.replace(b"\r\n", b"\n"), "damaged")):
            self.assertIn(reason, self.drivekit("list", self.file("bad.dkd", content), status=1).stderr)
