"""Descriptions that are large enough for huge pages, for interning ahead and for the XML parser's own thread."""
import os
import random
import re
import subprocess

from eds_case import SIGNED, UNSIGNED, EdsCase, eds, entry, section
from harness import DRIVEKIT, description, item, var


class Large(EdsCase):
    def test_plain_lines_and_respelt_ones_give_the_stated_entries(self):
        chance, sections, expected = random.Random(8), [], {}
        for index in range(0x2000, 0x2000 + 90):
            sections.append(section(f"{index:X}", ParameterName=f"Group {index}", ObjectType=9, SubNumber=256))
            for sub in range(256):
                wire, bits = chance.choice([*SIGNED.items(), *UNSIGNED.items()])
                top = 2 ** (bits - (wire in SIGNED)) - 1
                low, high = sorted(chance.choice([0, top, chance.randint(0, top)]) for _ in range(2))
                form = chance.choice(["{}", "0x{:X}"]).format
                sections.append(entry(f"{index:X}sub{sub:X}", wire, ParameterName=f"Value {sub}", LowLimit=form(low),
                                      HighLimit=form(high), DefaultValue=form(high)))
                expected[index, sub] = (f"obj_{index:X}_{sub:02X}", f"Value {sub}", wire, (low, high), high)
        text = eds("".join(sections))
        self.assertGreater(len(text), 2 << 20)
        respelt = re.sub(r"(?m)^(\w+(?:Limit|Value))=(.*)", r"\1 = \2 ; so", text).replace("sub", "SUB")
        for name, content in (("plain", text), ("respelt", respelt)):
            with self.subTest(name):
                items = self.compile(self.file("large.eds", content)).items
                self.assertTrue({address: (one.name, one.label, one.wire, one.limits, one.default)
                                 for address, one in items.items()} == expected)
                self.assertTrue([one["name"] for one in self.json("dump", "out.dkd")["variables"]] ==
                                [f"group_{index}_value_{sub}" for index, sub in expected])

    def test_attributes_keep_their_values_with_and_without_entities(self):
        numbers = range(12000)
        stated = [f"&#{ord(str(n)[0])};{str(n)[1:]}" if n % 3 else str(n) for n in numbers]
        self.file("large.xml", description(
            "".join(item(f"p{n}", f"0x{0x2000 + n:X},0") for n in numbers),
            "".join(var(f"v{n}", f"p{n}", f'<limits><maxval val="{stated[n]}"/></limits>') for n in numbers)))
        self.assertTrue([(one["name"], one["index"], one["max"]) for one in self.json("dump", "large.xml")["variables"]]
                        == [(f"v{n}", 0x2000 + n, n) for n in numbers])


class Threads(EdsCase):
    """A file over 1 MiB is parsed on a second thread where there is a second core, and must give the same."""

    def compile_on(self, cores):
        done = subprocess.run([DRIVEKIT, "compile", "large.xml", "-o", "-"], cwd=self.folder, capture_output=True,
                              timeout=120, preexec_fn=lambda: os.sched_setaffinity(0, cores))
        return done.returncode, done.stdout, done.stderr.decode()

    def both_ways(self, text, status, words=""):
        self.assertGreater(self.file("large.xml", text).stat().st_size, 1 << 20)
        cores = os.sched_getaffinity(0)
        result = self.compile_on(cores)
        self.assertEqual(result[0], status, result[2])
        self.assertIn(words, result[2])
        self.assertTrue(result == self.compile_on({min(cores)}))

    def many(self, first=0):
        return "".join(item(f"p{n}", f"0x{0x2000 + n:X},0") for n in range(first, first + 10000))

    def test_a_large_import_within_a_large_file(self):
        self.file("more.xml", description(self.many(10000), identity=""))
        self.both_ways(description(self.many(), imports=["more.xml"]), 0)
        self.assertEqual(len(self.variables("large.xml")), 20000)

    def test_a_fault_of_the_parser_is_told_at_its_line(self):
        self.both_ways(description(self.many() + "<a></b>\n" + self.many(10000)), 1,
                       "large.xml:10005:8: error: not well-formed XML")

    def test_the_reader_may_stop_while_the_parser_is_ahead(self):
        labels = "".join(f'<label xml:lang="x-{n}">L</label>' for n in range(101))
        for body, words in ((labels, "languages of one text"), (f"<label>{'x' * (1 << 20)}y</label>", "in one text")):
            with self.subTest(words):
                self.both_ways(description(item("q", "0x1234", body=body) + self.many()), 1, words)
