"""gen eds and gen dcf, read by Python's strict INI parser and by our own reader."""
import configparser
import re
from collections import Counter
from fractions import Fraction

from eds_case import HEADER, Dictionary, eds, entry, section
from harness import ROOT, SHARED, description, item, needs_shared, var
from sheet_case import SheetCase, default, labelled, limits, scale

EXAMPLE = ROOT / "docs" / "examples" / "inverter.xml"
READ_ONLY = '<DFOAccess access="RO"/>'


class GenCase(SheetCase):
    def sheet(self, source, *arguments, form="eds"):
        """Keys keep their case, and a repeated key or section raises."""
        parser = configparser.RawConfigParser(delimiters="=")
        parser.optionxform = str
        parser.read_string(self.generate(form, source, *arguments))
        return {name: dict(parser[name]) for name in parser.sections()}

    def single(self, *bodies, datatype="integer16", item_body=""):
        variables = "".join(var(f"v{n}", "p", body) for n, body in enumerate(bodies))
        return self.sheet(description(item("p", "0x2000,0", datatype, body=item_body), variables))["2000"]


class Values(GenCase):
    def test_limits_and_default_are_raw(self):
        self.assertEqual(self.single(limits(-1.5, 12.34) + scale("0.1") + default(2)), {
            "ParameterName": "v0", "ObjectType": "0x7", "DataType": "0x0003", "AccessType": "rw", "LowLimit": "-15",
            "HighLimit": "123", "DefaultValue": "20", "PDOMapping": "0", "Factor": "0.1", "Unit": "A"})
        self.drivekit("write", "out.eds", "v0=12.3", "--bus", "sim")
        self.drivekit("write", "out.eds", "v0=12.4", "--bus", "sim", status=1)

    def test_negative_scale_turns_the_limits_round(self):
        keys = self.single(limits(1, 5) + scale("-0.5"))
        self.assertEqual((keys["LowLimit"], keys["HighLimit"], keys["Factor"]), ("-10", "-2", "-0.5"))

    def test_several_variables(self):
        own = "<range><minVal>0</minVal><maxVal>80</maxVal></range>"
        for bodies, item_body, expected in (((limits(5, 10), limits(7, 100)), "", ("5", "100")),
                                            ((limits(5, 10), limits(7, 100)), own, ("5", "80")),
                                            ((READ_ONLY, limits(5, 10)), "", ("5", "10")),
                                            ((limits(5, 10), READ_ONLY), "", ("5", "10")),
                                            ((limits(5, 10), ""), "", (None, None))):
            with self.subTest(bodies):
                keys = self.single(*bodies, item_body=item_body)
                self.assertEqual((keys.get("LowLimit"), keys.get("HighLimit"), keys["AccessType"]), (*expected, "rw"))
                self.assertIn("differ in their limits", self.notes)
        self.assertNotIn("DefaultValue", self.single(default(1), default(2)))
        self.assertIn("differ in their defaults", self.notes)

    def test_inexact_factor(self):
        for ratio in ("1/3", "-60/65535", "1/4294967296"):
            keys = self.single(scale(ratio))
            self.assertAlmostEqual(float(keys["Factor"]) / Fraction(ratio), 1, 15)
            self.assertEqual(Fraction(keys["FactorRatio"]), Fraction(ratio))
            self.assertIn("Factor is rounded", self.notes)
            self.assertNotIn("scale", self.drivekit("diff", self.source, "out.eds", status=None).stdout)
        self.assertEqual(self.single(scale("1/8"))["Factor"], "0.125")
        self.assertNotIn("rounded", self.notes)

    def test_edited_factor_wins_over_its_ratio(self):
        path = self.file("edited.eds", eds(entry("2000", Factor="0.5", FactorRatio="1/3")))
        self.assertEqual(self.variables(path)["p2000"]["scale"], 0.5)

    def test_offset_takes_factor_and_unit_with_it(self):
        keys = self.single(limits(-20, 10) + scale("0.5", offset=-40))
        self.assertEqual((keys["LowLimit"], keys["HighLimit"]), ("0", "60"))
        self.assertFalse({"Factor", "Unit"} & set(keys))
        self.assertIn("offsets are not carried", self.notes)

    def test_keys_of_an_eds_come_back(self):
        cases = [(10, {"DefaultValue": "01A1053C45AABBCCDDEEFF"}), (9, {"DefaultValue": "a=b;[c]"}),
                 (7, {"DefaultValue": "$NODEID+0x180", "LowLimit": "$NODEID+0x1"}), (8, {"DefaultValue": "0.1"}),
                 (0x15, {"LowLimit": str(-2**63)}), (0x1B, {"HighLimit": str(2**64 - 1)}),
                 (3, {"AccessType": "rwr", "PDOMapping": "1"}), (3, {"AccessType": "rww", "PDOMapping": "0"}),
                 (3, {"AccessType": "const", "ObjFlags": "0x3"}), (3, {"AccessType": "wo", "MaxSize": "7"})]
        sheet = self.sheet(eds("".join(entry(f"200{n}", wire, **keys) for n, (wire, keys) in enumerate(cases))))
        for n, (_, keys) in enumerate(cases):
            self.assertEqual({key: sheet[f"200{n}"].get(key) for key in keys}, keys)
        self.assertNotIn("not carried", self.notes)

    def test_whole_real_cannot_pass_for_its_bits(self):
        self.assertEqual(self.single(default(5), datatype="float32")["DefaultValue"], "5.0")

    def test_a_value_is_never_cut(self):
        sheet = self.sheet(eds(entry("2000", 15, DefaultValue="AB" * 121) + entry("2001", 15, DefaultValue="AB" * 122)))
        self.assertEqual((sheet["2000"]["DefaultValue"], sheet["2001"].get("DefaultValue")), ("AB" * 121, None))
        self.assertIn("cannot hold exactly", self.notes)

    def test_labels_stay_text(self):
        for label, expected in (('a;b [c]="ü" */', 'a;b [c]="ü" */'), ("a\r\n[3000]\u2028X=1", "a [3000] X=1"),
                                ("ü" * 200, "ü" * 120)):
            sheet = self.sheet(description(item("p", "0x2000,0"), labelled(var("v", "p"), "v", label)))
            self.assertEqual(sheet["2000"]["ParameterName"], expected)
            self.assertIn(expected, self.read_back())
        self.assertIn("texts are cut", self.notes)


class Structure(GenCase):
    def test_lists_records_and_mandatory_objects(self):
        sheet = self.sheet(description(item("a", "0x2000,26") + item("b", "0x2000,2") + item("c", "0x6040,0")))
        self.assertEqual([sheet[f"{name}Objects"] for name in ("Mandatory", "Optional", "Manufacturer")], [
            {"SupportedObjects": "3", "1": "0x1000", "2": "0x1001", "3": "0x1018"},
            {"SupportedObjects": "1", "1": "0x6040"}, {"SupportedObjects": "1", "1": "0x2000"}])
        self.assertEqual([name for name in sheet if name.startswith("2000")],
                         ["2000", "2000sub0", "2000sub2", "2000sub1A"])
        self.assertEqual((sheet["2000"]["SubNumber"], sheet["2000sub0"]["DefaultValue"]), ("3", "26"))
        self.assertEqual((self.notes.count("mandatory objects"), self.notes.count("sub-index 0 is added")), (1, 1))
        self.drivekit("check", "--strict", "out.eds")

    def test_value_at_sub_index_zero_stays(self):
        sheet = self.sheet(description(item("a", "0x2000,0") + item("b", "0x2000,1")))
        self.assertEqual((sheet["2000sub0"]["DataType"], sheet["2000sub0"].get("DefaultValue")), ("0x0003", None))
        self.assertIn("a value at sub-index 0", self.notes)

    def test_what_has_no_address_is_told(self):
        sheet = self.sheet(description(item("a", "holding:3") + item("b", "0x2000,0")))
        self.assertEqual(sheet["ManufacturerObjects"]["SupportedObjects"], "1")
        self.assertIn("without a CANopen address are left out (a)", self.notes)

    def test_configured_values_only_in_a_dcf(self):
        source = eds(entry("2000", DefaultValue=1, ParameterValue=2) + entry("2001", DefaultValue=3),
                     HEADER + section("DeviceCommissioning", NodeID=9, Baudrate=250))
        sheet = self.sheet(source, form="dcf")
        self.assertEqual([(sheet[at]["DefaultValue"], sheet[at].get("ParameterValue")) for at in ("2000", "2001")],
                         [("1", "2"), ("3", None)])
        self.assertEqual((sheet["DeviceComissioning"]["NodeID"], sheet["DeviceComissioning"]["Baudrate"]), ("9", "250"))
        self.assertEqual(self.sheet(source, "--node", 4, form="dcf")["DeviceComissioning"]["NodeID"], "4")
        self.assertIn("another node", self.notes)
        self.assertNotRegex(self.generate("eds", source), "ParameterValue|DeviceCom")
        self.assertIn("configured values are left out", self.notes)

    def test_example_is_clean_and_reproducible(self):
        for form in ("eds", "dcf"):
            self.generate(form, EXAMPLE)
            self.drivekit("check", "--strict", "out.eds")
            for kind in ("enums", "methods", "translations", "menus", "computed limits"):
                self.assertEqual(self.notes.count(f"note: {kind} "), 1, kind)
        self.drivekit("compile", EXAMPLE, "-o", "other.dkd")
        first, second = (self.drivekit("gen", "eds", path, env={"SOURCE_DATE_EPOCH": "86400"}).stdout
                         for path in (EXAMPLE, "other.dkd"))
        self.assertEqual(first, second)
        self.assertIn("CreationTime=12:00AM\nCreationDate=01-02-1970\n", first)


@needs_shared
class Corpus(GenCase):
    EXCUSES = {"label": "texts are cut|become blanks", "help": "texts are cut|become blanks",
               "bits": "greatest lengths", "value": "configured values", "default": "defaults that one line",
               "extras": "keys"}

    def dictionary(self, path):
        self.drivekit("compile", path, "-o", "out.dkd")
        return Dictionary((self.folder / "out.dkd").read_bytes())

    def compare(self, before, after):
        for index, sub in after.items.keys() - before.items.keys():
            self.assertIn("sub-index 0 is added" if sub == 0 and index > 0x1001 else "mandatory", self.notes)
        for address, was in before.items.items():
            now = after.items[address]
            for field in ("wire", "limits", "default", "value", "help", "bits", "extras"):
                if getattr(was, field) != getattr(now, field):
                    self.assertRegex(self.notes, self.EXCUSES.get(field, "^never$"), (address, field))
            if was.label and was.label != now.label:
                self.assertRegex(self.notes, self.EXCUSES["label"], address)
            self.assertEqual(was.flags & 0xCE003, now.flags & 0xCE003, address)

    def test_round_trip(self):
        for path in sorted((SHARED / "corpus" / "canopen").iterdir()):
            before, known = self.dictionary(path), Counter(self.warnings(path))
            form = "dcf" if path.suffix == ".dcf" else "eds"
            with self.subTest(path.name):
                self.sheet(path, form=form)
                self.assertFalse(Counter(self.warnings("out.eds")) - known)
                self.compare(before, self.dictionary("out.eds"))
                changes = self.drivekit("diff", path, "out.eds", status=None).stdout
                self.assertFalse(re.search(r"^removed|\): (scale|unit) ", changes, re.M), changes[:500])
