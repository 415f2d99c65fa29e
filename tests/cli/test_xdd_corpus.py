"""Every entry of the vendors' XDD files, against a reading by ElementTree."""
from xml.etree import ElementTree

from eds_case import EdsCase, constant
from harness import SHARED, needs_shared

CORPUS = SHARED / "corpus" / "canopen"
WIRES = {"BOOL": 1, "SINT": 2, "INT": 3, "DINT": 4, "USINT": 5, "UINT": 6, "UDINT": 7, "REAL": 8, "STRING": 9,
         "BITSTRING": 10, "LREAL": 0x11, "LINT": 0x15, "ULINT": 0x1B}
ACCESS = {"read": "ro", "write": "wo", "readWrite": "rw", "readWriteInput": "rwr", "readWriteOutput": "rww"}


def expect(element, parameter):
    def stated(attribute, path):
        found = parameter.find(path)
        return element.get(attribute) or (found is not None and found.get("value")) or None

    default = stated("defaultValue", "{*}defaultValue")
    wire = int(element.get("dataType", "0"), 16)
    if not wire:
        wire, = (code for name, code in WIRES.items() if parameter.find("{*}" + name) is not None)
        wire = 15 if wire == 10 and not default else wire
    limits = tuple(constant(wire, stated(attribute, ".//{*}" + name), True)
                   for attribute, name in (("lowLimit", "minValue"), ("highLimit", "maxValue")))
    return wire, element.get("accessType") or ACCESS[parameter.get("access", "read")], limits, constant(wire, default)


def read_entries(path):
    root = ElementTree.parse(path).getroot()
    parameters = {found.get("uniqueID"): found for found in root.iterfind(".//{*}parameter")}
    return {(int(whole.get("index"), 16), int(part.get("subIndex", "0"), 16)):
            expect(part, parameters.get(part.get("uniqueIDRef"), ElementTree.Element("none")))
            for whole in root.iterfind(".//{*}CANopenObject") for part in list(whole) or [whole]}


def summary(item):
    return item.wire, item.access, item.limits, item.default


@needs_shared
class XddCorpus(EdsCase):
    def test_no_entry_limit_or_default_is_lost(self):
        paths = sorted(CORPUS.glob("*.xdd"))
        self.assertGreaterEqual(len(paths), 5)
        for path in paths:
            with self.subTest(path.name):
                found = {address: summary(item) for address, item in self.compile(path).items.items()}
                self.assertEqual(set(found.items()) ^ set(read_entries(path).items()), set())

    def test_an_xdd_agrees_with_the_eds_of_the_same_drive(self):
        """The vendor's EDS is seven months newer: it has other entries, and two changed defaults."""
        xdd, eds = (self.compile(CORPUS / f"italsea-7ch2d090.{ending}") for ending in ("xdd", "eds"))
        common = sorted(set(xdd.items) & set(eds.items))
        self.assertEqual(len(common), 749)
        for field in ("wire", "access", "limits", "label", "flags", "default"):
            self.assertEqual([at for at in common if getattr(xdd.items[at], field) != getattr(eds.items[at], field)],
                             [(0x33B3, 2), (0x33B3, 4)] if field == "default" else [], field)
        self.assertEqual(xdd.identity, eds.identity)
        self.assertEqual([key for (group, key), value in xdd.facts.items()
                          if group in ("DeviceInfo", "DummyUsage") and eds.facts[group, key] != value], ["NrOfTXPDO"])
