"""gen devicenet-eds: its text, and what our ODVA reader makes of it."""
import re
from collections import Counter
from fractions import Fraction

from harness import ROOT, SHARED, description, item, needs_shared, var
from sheet_case import SheetCase, default, labelled, limits, scale

MEANING = ("wire_type", "access", "min", "max", "default", "scale", "unit", "enum")
PATH = "devicenet:0x2A/1/18"


class DeviceNet(SheetCase):
    def sheet(self, source):
        """Without comments and with single blanks."""
        return " ".join(re.sub(r"^ *\$.*", "", self.generate("devicenet-eds", source), flags=re.M).split())

    def single(self, body, datatype="unsigned16", path=PATH):
        return self.sheet(description(item("p", path, datatype), var("v", "p", body)))

    def assert_same_meaning(self):
        after = self.read_back()
        for was in self.variables(self.source).values():
            self.assertEqual(*([variable[key] for key in MEANING] for variable in (was, after[was["label"]])))

    def test_fields(self):
        self.assertIn('Param1 = 0, 6, "20 2A 24 01 30 12", 0x0044, 0xC7, 2, "v", "s", "", 1, 6000, 100, '
                      "1, 1, 1, 0, 0, 0, 0, 0, 1;", self.single(limits(0.1, 600) + scale("0.1", "s") + default(10)))
        self.assert_same_meaning()
        self.drivekit("check", "--strict", "out.eds")

    def test_paths(self):
        self.assertIn('0, 7, "20 0F 25 2C 01 30 01",', self.single("", path="devicenet:0x0F/300/1"))
        self.assertIn('0, 5, "20 66 25 2C 20",', self.single("", path="devicenet:0x66/0x202C"))
        self.assertIn('0, 0, "", 0x0800,', self.single("", path="devicenet:0x67/12#3"))
        self.assertIn("not addressable", self.notes)

    def test_scales_are_exact(self):
        for factor, offset in (("1/3", 0), ("0.5", -40), ("1/65536", 0), ("1000000", 0), ("0.000001", 7), ("1", 5)):
            with self.subTest(factor):
                terms = self.single(scale(factor, offset=offset)).rstrip(";").split(",")[-9:]
                multiplier, divisor, base, shift, *_, places = map(int, terms)
                self.assertEqual((Fraction(multiplier * base, divisor * 10**places), shift), (Fraction(factor), offset))
                self.assertLess(max(multiplier, divisor, base), 65536)
                self.assert_same_meaning()

    def test_scale_without_terms_loses_its_unit(self):
        for factor in ("-1", "1/65537"):
            self.assertIn('"v", "", "", , , , 1, 1, 1, 0,', self.single(scale(factor)))
            self.assertIn("raw, with no unit", self.notes)

    def test_enum_values_are_raw(self):
        entries = "".join(f'<enumEntry value="{n}"><label xml:lang="en">at {n}</label></enumEntry>' for n in (10, 30))
        body = '<type t="VT_I4" enum="enumerated" enum_ref="e"/>' + scale(10)
        rest = f'<varEnumList><enum name="e">{entries}</enum></varEnumList>'
        text = self.sheet(description(item("p", PATH), var("v", "p", body), rest))
        self.assertIn('Enum1 = 1, "at 10", 3, "at 30";', text)
        self.assertIn("0x0006, 0xC3", text)
        self.assert_same_meaning()

    def test_labels_stay_text(self):
        for label in ('a"; $ \\x41, [Device]', "Kühler", "Ω 😀 " * 60 + "end"):
            self.assertTrue(self.sheet(description(item("p", PATH), labelled(var("v", "p"), "v", label))).isascii())
            self.assertEqual(list(self.read_back()), [label])

    def test_other_addresses_are_left_out(self):
        self.sheet(description(item("a", PATH) + item("b", "0x2000,0")))
        self.assertEqual(list(self.read_back()), ["a"])
        self.assertIn("without a DeviceNet address are left out (b)", self.notes)

    def test_canopen_addresses_become_instances(self):
        text = self.sheet(ROOT / "docs" / "examples" / "inverter.xml")
        self.assertIn("[ParamClass] MaxInst = 6; Descriptor = 0x0001;", text)
        self.assertIn('Enum1 = 0, "ready", 2, "enabled", 3, "fault";', text)
        self.assertIn('Group1 = "Drive", 3, 1, 2, 3;', text)
        self.assertIn("Parameter Object", self.notes)
        self.assertIn("devicenet:0x0F/4/1", self.drivekit("dump", "out.eds", "--json").stdout)
        self.drivekit("check", "--strict", "out.eds")

    @needs_shared
    def test_corpus(self):
        for path in sorted((SHARED / "corpus" / "odva").iterdir()):
            with self.subTest(path.name):
                self.sheet(path)
                self.drivekit("diff", path, "out.eds")
                self.assertFalse(Counter(self.warnings("out.eds")) - Counter(self.warnings(path)))
