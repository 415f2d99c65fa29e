"""Descriptions that are large enough for huge pages and for interning ahead, with every value checked."""
import random
import re

from eds_case import SIGNED, UNSIGNED, EdsCase, eds, entry, section
from harness import description, item, var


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
