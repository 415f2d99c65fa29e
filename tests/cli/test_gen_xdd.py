"""gen xdd: what the file says in the terms of CiA 311, and what comes back when it is read."""
import re
from xml.etree import ElementTree

from harness import FIXTURES, SHARED, Case, description, item, needs_shared, var

DRIVE = FIXTURES / "gen-xml" / "drive.xml"
CO = "{http://www.canopen.org/xml/1.1}"
HOSTILE = "\"a\" 'b' */ <script> ]]> &amp;\nGröße"

DCF = """[FileInfo]
CreationDate=02-30-2020
FileRevision=9
[DeviceInfo]
VendorName=Acme
RevisionNumber=0x10002
Granularity=0x08
NrOfRXPDO=0x1A
BaudRate_125=1
BaudRate_500=0
LSS_Supported=1
[DeviceComissioning]
NodeID=0x05
Baudrate=125
[DummyUsage]
Dummy0005=1
[2000]
ParameterName=Table
ObjectType=8
ObjFlags=1
Description=Some rows
[2000sub0]
ParameterName=Rows
DataType=5
AccessType=const
DefaultValue=1
[2000sub1]
ParameterName=Row
DataType=7
AccessType=rww
PDOMapping=1
LowLimit=1
DefaultValue=$NODEID+0x180
ParameterValue=0x185
Denotation=first
ObjFlags=6
Colour=red
[2001]
ParameterName=Bytes
DataType=0xA
AccessType=rw
DefaultValue=01A1
[2002]
ParameterName=Firmware
ObjectType=2
"""


class GenXdd(Case):
    def generate(self, source, *options):
        self.notes = self.drivekit("gen", "xdd", source, "-o", "out.xdd", *options).stderr
        self.root = ElementTree.parse(self.folder / "out.xdd").getroot()

    def entry(self, index, sub=None):
        return self.root.find(f".//CANopenObject[@index='{index}']" + (f"/*[@subIndex='{sub}']" if sub else ""))

    def parameter(self, *address):
        return self.root.find(f".//{CO}parameter[@uniqueID='{self.entry(*address).get('uniqueIDRef')}']")

    def assert_has(self, element, **attributes):
        self.assertEqual({name: element.get(name) for name in attributes}, attributes)

    def changes(self, source):
        return self.json("diff", source, "out.xdd", status=None)

    def test_numbers_are_raw_and_exact(self):
        self.generate(DRIVE)
        self.assert_has(self.entry("2000", "01"), dataType="03", lowLimit="-15", highLimit="123", defaultValue="42")
        self.assert_has(self.parameter("2000", "01"), multiplier="0.1", access="readWrite")
        self.assertEqual(self.parameter("2000", "01").findtext(f"{CO}unit/label"), "A")
        self.assert_has(self.entry("2003"), dataType="1B", accessType="wo", lowLimit="9007199254740993",
                        highLimit="18446744073709551614", defaultValue="18446744073709551613")
        self.assertRegex(self.parameter("2000", "0B").get("multiplier"), r"^0\.3{15,}$")
        self.assert_has(self.parameter("2000", "0B").find(f"{CO}property"), name="Factor", value="1/3")
        self.assert_has(self.entry("2002"), accessType="ro")

    def test_a_converted_value_does_not_lend_its_unit_to_the_raw_one(self):
        self.generate(DRIVE)
        self.assertIsNone(self.parameter("2004").find(f"{CO}unit"))
        self.assert_has(self.entry("2004"), lowLimit=None, highLimit=None)
        self.assertRegex(self.notes, r"a method converts .*\(heat\)")

    def test_only_the_reported_losses_differ(self):
        self.generate(DRIVE)
        changed = {(row["name"], row["property"]) for row in self.changes(DRIVE)
                   if row["change"] == "changed" and row["property"] != "name" and row["name"] != "heat"}
        self.assertEqual(changed, {("status", "enum")})
        self.assertEqual([row["name"] for row in self.changes(DRIVE) if row["change"] == "removed"], ["memo"])
        self.assertRegex(self.notes, r"names of bits.*\(status\)")
        self.assertRegex(self.notes, r"without a CANopen index.*\(memo\)")

    def test_texts_stay_text_in_every_language(self):
        self.generate(DRIVE, "--lang", "de")
        self.assertEqual(self.entry("2005").get("name"), HOSTILE)
        self.assertEqual(self.parameter("2005").findtext("label"), HOSTILE)
        self.assertEqual(self.entry("2000", "01").get("name"), "Current")
        self.assertEqual({(text.tag, text.get("lang"), text.text) for text in self.parameter("2000", "01") if text.text
                          and text.get("lang")},
                         {("label", "en", "Current"), ("label", "de", "Strom"), ("description", "en", "The limit."),
                          ("description", "de", "Die Grenze.")})

    def test_what_canopen_requires_is_added_and_noted(self):
        self.generate(DRIVE)
        self.assertEqual([entry.get("index") for entry in self.root.iter("CANopenObject")][:4],
                         ["1000", "1001", "1018", "2000"])
        self.assertEqual([entry.get("defaultValue") for entry in self.entry("1018")], ["0x03", "4660", "7", "65538"])
        self.assertEqual([entry.get("subIndex") for entry in self.entry("2000")], ["00", "01", "0B"])
        self.assert_has(self.entry("2000"), objectType="9", subNumber="3")
        self.assert_has(self.entry("2000", "00"), dataType="05", accessType="ro", defaultValue="0x0B")
        self.assertIn("mandatory objects were added", self.notes)
        self.assertIn("sub-index 0 was added", self.notes)

    def test_menus_are_groups_and_every_reference_leads_somewhere(self):
        self.generate(DRIVE)
        groups = [(group.findtext("label"), [line.get("uniqueIDRef") for line in group.findall(f"{CO}parameterRef")])
                  for group in self.root.iter(f"{CO}parameterGroup")]
        motor = ("Motor", ["UID_2000_01"])
        self.assertEqual(groups, [("Main", ["UID_2001_00"]), motor, ("Service", []), motor])
        ids = [element.get("uniqueID") for element in self.root.iterfind(".//*[@uniqueID]")]
        self.assertEqual(len(ids), len(set(ids)))
        self.assertLessEqual({element.get("uniqueIDRef") for element in self.root.iterfind(".//*[@uniqueIDRef]")},
                             set(ids))

    def test_a_dcf(self):
        self.generate(self.file("d.dcf", DCF))
        self.assert_has(self.entry("2000"), objectType="8", objFlags="0001", name="Table")
        self.assertEqual(self.parameter("2000").findtext("description"), "Some rows")
        self.assert_has(self.entry("2000", "00"), accessType="const", PDOmapping="no")
        self.assert_has(self.entry("2000", "01"), accessType="rw", PDOmapping="RPDO", defaultValue="$NODEID+0x180",
                        actualValue="389", denotation="first", lowLimit="1", highLimit=None, objFlags="0006")
        self.assert_has(self.parameter("2000", "01"), access="readWriteOutput")
        self.assert_has(self.parameter("2000", "01").find(f"{CO}property"), name="Colour", value="red")
        self.assert_has(self.entry("2001"), dataType="0A", defaultValue="01A1")
        self.assert_has(self.entry("2002"), objectType="2", dataType="0F")
        self.assert_has(self.root.find(".//CANopenGeneralFeatures"), granularity="8", nrOfRxPDO="26",
                        layerSettingServiceSlave="true")
        self.assert_has(self.root.find(".//deviceCommissioning"), nodeID="5", actualBaudRate="125 Kbps")
        self.assertEqual([rate.get("value") for rate in self.root.iter("supportedBaudRate")], ["125 Kbps"])
        self.assert_has(self.root.find(".//dummy"), entry="Dummy0005=1")
        self.assertEqual({row["address"][:6] for row in self.changes("d.dcf")}, {"0x1000", "0x1001", "0x1018"})

    def test_facts_without_a_place_come_back_and_a_bad_date_is_not_written(self):
        self.file("d.dcf", DCF + "[1018]\nParameterName=Identity\nDataType=7\nAccessType=ro\n")
        self.drivekit("gen", "xdd", "d.dcf", "-o", "out.xdd", env={"SOURCE_DATE_EPOCH": "86400"})
        self.assertIn('fileCreationDate="1970-01-02"', (self.folder / "out.xdd").read_text())
        resolved = ElementTree.fromstring(self.drivekit("gen", "fdcml", "out.xdd").stdout)
        self.assert_has(resolved.find(".//property[@name='FileRevision']"), group="FileInfo", value="9")
        self.assert_has(resolved.find(".//version"), revision="65538")

    def test_a_step_is_kept_only_where_it_still_starts_at_the_limit(self):
        stepped = "<range><minVal>10</minVal><maxVal>100</maxVal><stepVal>5</stepVal></range>"
        self.generate(self.file("d.xml", description(
            item("a", "0x2000,0", body=stepped) + item("b", "0x2001,0", body=stepped),
            var("narrow", "b", '<limits><minval val="12"/><maxval val="50"/></limits>'))))
        self.assertEqual([end.get("value") for end in self.parameter("2000").find(f".//{CO}range")], ["10", "100", "5"])
        self.assertIsNone(self.parameter("2001").find(".//step"))
        self.assertRegex(self.notes, r"a step .*\(b\)")

    @needs_shared
    def test_the_corpus_comes_back(self):
        paths = sorted((SHARED / "corpus" / "canopen").iterdir())
        self.assertGreater(len(paths), 40)
        for path in paths:
            with self.subTest(path.name):
                notes = self.drivekit("gen", "xdd", path, "-o", "out.xdd").stderr
                for row in self.changes(path):
                    if row["change"] == "added" and re.match("0x10(00|01|18),", row["address"]):
                        self.assertIn("mandatory objects were added", notes)
                    elif row["change"] == "added" and row["address"].endswith(",0"):
                        self.assertIn("sub-index 0 was added", notes)
                    else:
                        self.assertEqual(row["property"], "length", row)
                        self.assertIn("greatest lengths", notes)
