"""Every entry of the vendors' files, against a second reader that shares no code with the compiler."""
import configparser
import re

from eds_case import EdsCase, constant, integer
from harness import SHARED, needs_shared


def read_sections(path):
    try:
        text = path.read_bytes().decode()
    except UnicodeDecodeError:
        text = path.read_bytes().decode("cp1252", errors="replace")
    sections = {}
    for part in re.split(r"(?m)^(?=\[)", text)[1:]:
        parser = configparser.RawConfigParser(strict=False, delimiters="=")
        parser.read_string("\n".join(line.strip() for line in part.split("\n")))
        name, = parser.sections()
        sections[name.lower()] = {key: value for key, value in parser[name].items() if value}
    return sections


def describe(keys):
    wire = integer(keys.get("datatype", "15"))
    wire = 15 if wire >= 0x20 else wire
    limits = tuple(constant(wire, keys.get(key), True) for key in ("lowlimit", "highlimit"))
    if all(isinstance(limit, (int, float)) for limit in limits) and limits[0] > limits[1]:
        limits = (None, None)
    return (wire, keys.get("accesstype", "rw").lower(), limits, constant(wire, keys.get("defaultvalue")),
            constant(wire, keys.get("parametervalue")))


def read_entries(path):
    sections, entries = read_sections(path), {}
    for name, keys in sections.items():
        address = re.fullmatch(r"([1-9a-f][0-9a-f]{3})(?:sub(\w+))?", name)
        if not address:
            continue
        index, code = int(address[1], 16), integer(keys.get("objecttype", "7"))
        if count := integer(keys.get("compactsubobj", "0")):
            values = sections.get(name + "value", {})
            entries[index, 0] = (5, "ro", (None, None), count, None)
            for sub in range(1, count + 1):
                entries[index, sub] = describe({**keys, "parametervalue": values.get(str(sub))})
        elif code == 2 or ("datatype" in keys and (address[2] or code == 7)):
            entries[index, int(address[2] or "0", 16)] = describe(keys)
    return entries


@needs_shared
class Corpus(EdsCase):
    def test_every_entry_of_every_file(self):
        paths = [path for path in sorted((SHARED / "corpus/canopen").iterdir()) if path.suffix in (".eds", ".dcf")]
        self.assertGreater(len(paths), 30)
        for path in paths:
            with self.subTest(path.name):
                expected = read_entries(path)
                items = self.compile(path).items
                self.assertEqual(list(items), sorted(expected))
                for address, item in items.items():
                    self.assertEqual((item.wire, item.access, item.limits, item.default, item.value),
                                     expected[address], item.name)
