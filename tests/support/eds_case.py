"""Small EDS files, and what the compiler made of one, read straight from the dictionary's bytes."""
import re
import struct
from types import SimpleNamespace

from harness import Case

# These files are fragments, written to test the reader: what a whole device must have is not asked of them.
FRAGMENT = [f"-Wno-{rule}" for rule in ("mandatory-object", "missing-sub-zero", "sub-zero-type", "sub-zero-value",
                                        "pdo-unpaired", "standard-type", "default-outside-limits", "zero-range")]

HEADER = "[FileInfo]\nFileName=test.eds\n[DeviceInfo]\nVendorName=Acme\nVendorNumber=1\nProductName=A1\n"
SIGNED = {0x02: 8, 0x03: 16, 0x10: 24, 0x04: 32, 0x12: 40, 0x13: 48, 0x14: 56, 0x15: 64}
UNSIGNED = {0x01: 1, 0x05: 8, 0x06: 16, 0x16: 24, 0x07: 32, 0x18: 40, 0x19: 48, 0x1A: 56, 0x1B: 64, 0x0C: 48, 0x0D: 48}
REALS, TEXTS, BYTES = (0x08, 0x11), (0x09, 0x0B), (0x0A, 0x0F)
TRANSMIT, RECEIVE, NO_RESTORE, NO_BACKUP = 1 << 14, 1 << 15, 1 << 18, 1 << 19
ACCESS = {1: "ro", 2: "wo", 3: "rw", 1 | 1 << 13: "const", 3 | 1 << 16: "rwr", 3 | 1 << 17: "rww"}


def section(name, **keys):
    return f"[{name}]\n" + "".join(f"{key}={value}\n" for key, value in keys.items() if value is not None)


def entry(name, data_type=3, **keys):
    return section(name, **{"ParameterName": f"P{name}", "DataType": data_type, "AccessType": "rw", **keys})


def eds(body, header=HEADER):
    """Puts a header and a correct object list before the sections."""
    indexes = dict.fromkeys(re.findall(r"^\[([0-9A-F]{4})\]", body, re.M))
    listed = {str(n): f"0x{index}" for n, index in enumerate(indexes, 1)}
    return header + section("OptionalObjects", SupportedObjects=len(listed), **listed) + body


def integer(text):
    return int(text, 8 if re.fullmatch(r"-?0[0-7]+", text) else 0)


def constant(wire, text, is_limit=False):
    if text is None or (is_limit and wire in TEXTS + BYTES):
        return None
    if wire in TEXTS:
        return text
    try:
        if wire in BYTES:
            return None if text in ("0", "0x0") else bytes.fromhex(text.removeprefix("0x"))
        if wire in REALS:
            layout = ">f" if wire == 8 else ">d"
            packed = struct.pack(layout, float(text)) if "x" not in text else int(text, 16).to_bytes(
                struct.calcsize(layout), "big")
            return struct.unpack(layout, packed)[0]
        terms = text.lower().replace(" ", "").split("+")
        number = sum(integer(term) for term in terms if term != "$nodeid")
    except ValueError:
        return None
    if "$nodeid" in terms:
        return ("node", number)
    size = 2 ** {**SIGNED, **UNSIGNED}[wire]
    low = -size // 2 if wire in SIGNED else 0
    if low and terms[0].startswith("0x") and size // 2 <= number < size:
        number -= size
    clamped = max(low, min(number, low + size - 1))
    return clamped if is_limit or clamped == number else None


class Dictionary:
    """`items` are by (index, sub). A number that adds the node's is the pair ("node", number)."""

    def __init__(self, data):
        rows = struct.iter_unpack("<3I", data[24:24 + 12 * struct.unpack_from("<I", data, 20)[0]])
        self.sections = {number: data[at:at + size] for number, at, size in rows}
        self.words = [word for word, in struct.iter_unpack("<I", self.sections[2])]
        paths = self.records(6, "6I")
        self.items = {paths[row[3] - 1][1:3]: self.item(row) for row in self.records(5, "10I5Q3I")}
        self.objects = {index: SimpleNamespace(code=code, label=self.text(label), flags=flags, extras=self.pairs(rest))
                        for index, code, label, _, flags, rest in self.records(7, "6I")}
        self.facts = {(self.string(group), self.string(key)): self.string(value)
                      for group, key, value in self.records(12, "3I")}
        device = self.records(3, "15I")[0]
        self.identity = (self.text(device[0]), self.text(device[4]), *map(self.string, device[8:11]))
        self.node = device[11]

    def records(self, number, layout):
        """A record is a mask, then those of its words whose bit is set."""
        rows, size = [], struct.calcsize("<" + layout) // 4
        for at, in struct.iter_unpack("<I", self.sections.get(number, b"")):
            stored = iter(self.words[at:at + size + 1])
            mask = next(stored)
            words = [next(stored) if mask >> bit & 1 else 0 for bit in range(size)]
            rows.append(struct.unpack("<" + layout, struct.pack(f"<{size}I", *words)))
        return rows

    def bytes(self, at):
        return self.sections[1][at + 4:at + 4 + struct.unpack_from("<I", self.sections[1], at)[0]] if at else None

    def string(self, at):
        return self.bytes(at).decode() if at else None

    def pairs(self, at):
        words = [self.string(word) for word in self.words[at + 1:at + 1 + self.words[at]]] if at else []
        return dict(zip(words[::2], words[1::2]))

    def text(self, at):
        return next(iter(self.pairs(at).values()), None)

    def item(self, row):
        name, wire, flags, _, _, label, help_text, _, bits, _, low, high, default, value, _, *strings, extras = row

        def constant(raw, present, adds_node, string=0):
            if wire in TEXTS + BYTES:
                return self.string(string) if wire in TEXTS else self.bytes(string)
            if not flags >> present & 1:
                return None
            number, = struct.unpack("<d" if wire in REALS else "<q" if wire in SIGNED else "<Q", struct.pack("<Q", raw))
            return ("node", number) if flags >> adds_node & 1 else number

        return SimpleNamespace(
            name=self.string(name), wire=wire, flags=flags, bits=bits, label=self.text(label),
            help=self.text(help_text), access=ACCESS[flags & (3 | 1 << 13 | 3 << 16)], extras=self.pairs(extras),
            limits=(constant(low, 2, 5), constant(high, 3, 6)), default=constant(default, 4, 7, strings[0]),
            value=constant(value, 8, 9, strings[1]))


class EdsCase(Case):
    def compile(self, path):
        self.drivekit("compile", path, "-o", "out.dkd")
        return Dictionary((self.folder / "out.dkd").read_bytes())

    def load(self, content, *rules):
        """Compiles the text, and asserts that it draws exactly these warnings."""
        path = self.file("test.eds", content)
        self.findings = self.json("check", path, *FRAGMENT)
        self.assertCountEqual([found["rule"] for found in self.findings if found["severity"] != "note"], rules,
                              self.findings)
        return self.compile(path)

    def one(self, data_type, *rules, **keys):
        return self.load(eds(entry("2000", data_type, **keys)), *rules).items[0x2000, 0]
