"""gen nodeset, against the node numbers and XML encoding of OPC UA. tests/interop has another reader load it."""
import re
from xml.etree import ElementTree

from harness import FIXTURES, ROOT, SHARED, Case, description, item, needs_shared, var

DRIVE = FIXTURES / "gen-xml" / "drive.xml"


class GenNodeset(Case):
    def generate(self, source, *options):
        done = self.drivekit("gen", "nodeset", source, *options)
        self.notes = done.stderr
        self.root = ElementTree.fromstring(done.stdout)
        nodes = self.root.findall("*[@NodeId]")
        self.nodes = {node.get("NodeId").removeprefix("ns=1;s="): node for node in nodes}
        self.assertEqual(len(nodes), len(self.nodes))
        targets = {reference.text for reference in self.root.iterfind(".//{*}Reference")}
        self.assertEqual([target for target in targets if not target.startswith("i=")
                          and target.removeprefix("ns=1;s=") not in self.nodes], [])

    def texts(self, name, tag):
        return [element.text for element in self.nodes[f"Variables/{name}"].iterfind(f".//{{*}}{tag}")]

    def test_types_and_access(self):
        self.generate(DRIVE)
        rows = {name.split("/")[1]: (node.get("DataType"), node.get("AccessLevel"), node.findtext(".//{*}Reference"))
                for name, node in self.nodes.items() if node.get("AccessLevel")}
        self.assertEqual(rows, {
            "current": ("Double", "3", "i=2368"), "third": ("Double", "3", "i=2368"), "mode": ("SByte", "3", "i=11238"),
            "status": ("UInt16", "1", "i=11487"), "key": ("UInt64", "2", "i=2368"), "heat": ("Int16", "1", "i=2368"),
            "name": ("String", "3", "i=63"), "ramp": ("UInt16", "3", "i=2368"), "brake": ("Boolean", "3", "i=2373"),
            "memo": ("Int32", "3", "i=63")})

    def test_numbers_are_exact_and_in_their_units(self):
        self.generate(DRIVE)
        self.assertEqual(self.texts("current/EURange", "Range/*"), ["-1.5", "12.3"])
        self.assertEqual(self.texts("heat/EURange", "Range/*"), ["-40", "215"])
        self.assertEqual(self.texts("key/EURange", "Range/*"), ["9007199254740993", "18446744073709551614"])
        self.assertEqual(self.texts("current", "Double"), ["4.2"])
        self.assertEqual(self.texts("key", "UInt64"), ["18446744073709551613"])
        self.assertEqual(self.texts("memo", "Int32"), ["5"])
        self.assertRegex(self.notes, r"beyond 2\^53 \(key\)")

    def test_units(self):
        self.generate(DRIVE)
        self.assertEqual([self.texts(f"{name}/EngineeringUnits", "UnitId")[0] for name in ("current", "heat", "third")],
                         ["4279632", "4408652", "-1"])
        self.assertRegex(self.notes, r"no known UNECE code.*\(third\)")
        units = ElementTree.parse(ROOT / "xslt" / "nodeset-units.xml").getroot()
        for unit in units:
            self.assertEqual(int(unit.get("id")), int.from_bytes(unit.get("code").encode(), "big"))
        spellings = [spelling for unit in units for spelling in unit.get("spellings").split()]
        self.assertEqual(len(spellings), len(set(spellings)))

    def test_the_language_orders_texts_and_changes_no_address(self):
        self.generate(DRIVE)
        addresses = (self.root.findtext(".//{*}Uri"), list(self.nodes))
        self.assertEqual(addresses[0], "urn:drivekit:M%C3%BCller%20%26%20Co:M%201")
        self.assertEqual(self.texts("current", "DisplayName"), ["Current", "Strom", "Current"])
        self.assertEqual(self.texts("name", "DisplayName"), ["\"a\" 'b' */ <script> ]]> &amp;\nGröße"])
        self.assertEqual(self.texts("status/OptionSetValues", "Text"), ["ready", None, None, "fault"])
        self.generate(DRIVE, "--lang", "de-CH")
        self.assertEqual((self.root.findtext(".//{*}Uri"), list(self.nodes)), addresses)
        self.assertEqual(self.texts("current", "Description"), ["Die Grenze.", "The limit.", "Die Grenze."])
        self.assertEqual(self.texts("mode/EnumValues", "Text"), ["Hersteller", "Drehzahl"])
        self.assertEqual(self.texts("mode/ValueAsText", "Text"), ["Drehzahl"])

    def test_lists_beyond_int64_and_defaults_of_the_node_are_noted(self):
        def listed(value):
            return f'<enumeration><enumEntry value="{value}"><label>x</label></enumEntry></enumeration>'
        self.generate(self.file("d.xml", description(
            item("fits", "0x2000,0", "unsigned64", body=listed(2**63 - 1))
            + item("huge", "0x2001,0", "unsigned64", body=listed(2**63))
            + item("cob", "0x2002,0", "unsigned32", body="<edit>$NODEID+0x180</edit>"))))
        self.assertEqual(self.texts("fits/EnumValues", "EnumValueType/{*}Value"), [str(2**63 - 1)])
        self.assertNotIn("Variables/huge/EnumValues", self.nodes)
        self.assertEqual(self.texts("cob", "Value"), [])
        self.assertRegex(self.notes, r"does not suit.*\(huge\)")
        self.assertRegex(self.notes, r"depend on the node.*\(cob\)")

    def test_a_menu_refers_once_and_only_to_what_the_level_shows(self):
        lines = "".join(f'<m_entry kind="var" ref="{name}"/>' for name in "aab")
        self.file("d.xml", description(item("p", "0x2000,0"), var("a", "p") + var("b", "p", "<visible>1</visible>"),
                                       f'<menuList><menu uniqueID="m"><label>M</label>{lines}</menu></menuList>'))
        self.generate("d.xml", "--level", 2)
        self.assertEqual([reference.text for reference in self.nodes["Menus/m"].iterfind(".//{*}Reference")],
                         ["i=61", "ns=1;s=Menus", "ns=1;s=Variables/a"])
        self.assertRegex(self.notes, r"hidden at this.*\(b\)")

    @needs_shared
    def test_every_variable_of_the_corpus_is_a_node(self):
        for path in [*(SHARED / "corpus" / "canopen").iterdir(), *(SHARED / "corpus" / "odva").iterdir()]:
            with self.subTest(path.name):
                self.generate(path)
                missing = [name for name in self.variables(path) if f"Variables/{name}" not in self.nodes]
                self.assertEqual(missing, re.findall(r"hidden at this .*\((.*)\)", self.notes))
