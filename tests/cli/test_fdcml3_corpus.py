"""Every P, Para and PD of the vendors' files, against a reading with ElementTree."""
import struct
from xml.etree import ElementTree

from harness import SHARED, Case, needs_shared

TYPES = ("Elementary", "Enumerated", "Subrange", "DTTRef")
HEX = ("BYTE", "WORD", "DWORD", "LWORD", "Bitstring8", "Bitstring16", "Bitstring32", "Octetstring1")


def value(holder):
    """What the value element in `holder` says, or None."""
    found = [child for child in ([] if holder is None else holder) if child.tag not in ("Label", "Help", "RelaList")]
    if not found or found[0].get("{http://www.w3.org/2001/XMLSchema-instance}nil") == "true":
        return None
    kind, text = found[0].tag, (found[0].text or "").strip()
    if kind.startswith("String"):
        return None if text.startswith("xPath=") else text
    if not text:
        return None
    if text in ("true", "false"):
        return int(text == "true")
    if kind in HEX or kind == "BitstringX":
        return int(text, 16 if kind in HEX else 2)
    if kind.startswith("Octetstring"):
        return bytes.fromhex(text)
    return float(text) if kind == "Float32" else int(text)


def stated(owner, templates):
    kind = next((child for child in owner if child.tag in TYPES), None)
    if kind is None:
        return {}
    access = kind.get("access")
    if kind.tag == "DTTRef":
        kind = templates[kind.get("rUID")]
    said = {"access": (access or kind.get("access")).lower(), "unit": kind.get("uom")}
    if kind.tag == "Enumerated":
        said["default"] = value(kind.find("EnumDefaultEntry"))
        said["enum"] = [(value(entry), (entry.findtext("Label") or "").strip())
                        for entry in kind if entry.tag.startswith("Enum")]
    elif kind.tag == "Subrange":
        said.update({key.lower(): value(kind.find(key)) for key in ("Min", "Max", "Default", "Step")})
    elif kind.tag not in ("Struct", "Array"):
        said["default"] = value(kind)
    gauge = owner.find("Prop[@type='ValueRange']/Scaled")
    if gauge is not None:
        said.update({"ValueRange." + key: str(value(gauge.find(key))) for key in ("Min", "Max", "Default")})
    return {key: each for key, each in said.items() if each is not None}


@needs_shared
class Corpus(Case):
    def compare(self, said, found, item, place):
        for key, expected in said.items():
            got = item["extras"].get(key) if key.startswith("ValueRange") else found.get(key)
            if key == "step":
                got = item["step"] or 1
            elif key == "access":
                got = got.replace("o", "")
            elif key == "enum" and isinstance(expected[0][0], str):
                got, expected = item["extras"]["choices"], "\n".join(f"{a}={b}" for a, b in expected)
            elif key == "enum":
                got = sorted((entry["value"], " ".join(entry["label"].split())) for entry in got)
                expected = sorted((number, " ".join(label.split())) for number, label in expected)
            elif isinstance(expected, bytes):
                got = bytes.fromhex(got)
            elif isinstance(expected, float):
                got, expected = struct.pack("f", got), struct.pack("f", expected)
            self.assertEqual(got, expected, f"{place}: {key}")

    def test_nothing_stated_is_lost(self):
        paths = sorted((SHARED / "corpus/fdcml3").rglob("*.fdcml"))
        self.assertGreaterEqual(len(paths), 116)
        for path in paths:
            with self.subTest(path.name):
                self.compare_file(path)

    def compare_file(self, path):
        root = ElementTree.parse(path).getroot()
        for element in root.iter():
            element.tag = element.tag.split("}")[-1]
        templates = {each.get("uID"): each for each in root.findall(".//DTTList/*")}
        variables = self.variables(path)
        by_item = {variable["item"]["id"]: variable for variable in variables.values()}
        elements = [*root.iter("Para"), *root.iter("PD")]
        self.assertEqual(sorted(by_item), sorted(element.get("uID") for element in elements))
        for element in elements:
            variable = by_item[element.get("uID")]
            item, said = variable["item"], stated(element, templates)
            if not variable["implicit"]:
                said.pop("unit", None)  # only variables have units in the dictionary
            self.compare(said, {**item, "unit": variable["unit"]}, item, item["id"])
            self.assertEqual(len(item["paths"]), bool(element.findtext("LocalPath").strip()))
        for element in root.iter("P"):
            variable = variables[element.get("uID")]
            self.assertEqual(variable["item"]["id"], element.find("ParaRef").get("rUID"))
            self.assertEqual(variable["label"].split(), element.findtext("Label").split())
            self.compare(stated(element, templates), variable, variable["item"], variable["name"])
