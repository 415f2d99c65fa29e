"""The shipped profiles: by themselves, imported, and laid over a vendor's file."""
import shutil
import subprocess
import unittest
from decimal import Decimal

from harness import ROOT, SHARED, Case, description, item, needs_shared, var

PROFILES = ROOT / "profiles"
NAMES = ("cia301", "cia402", "drivecom")
TYPES = {"integer8": 2, "integer16": 3, "integer32": 4, "unsigned8": 5, "unsigned16": 6, "unsigned32": 7,
         "float32": 8, "visibleString": 9}


def entry(section, name, wire, more=""):
    return f"[{section}]\nParameterName={name}\nDataType={TYPES[wire]}\nAccessType=rw\n{more}\n"


def eds(*entries, device_type=0x20192):
    return ("[DeviceInfo]\nVendorName=Acme\n" + entry("1000", "Type", "unsigned32", f"DefaultValue={device_type}")
            + "".join(entries))


DRIVE = eds(entry("6040", "Steuerung", "unsigned16"), entry("6060", "Mode", "integer8"),
            entry("6042", "Speed", "integer16"), entry("607A", "Goal", "integer32"),
            entry("6071", "Tq cmd", "integer16", "LowLimit=-500\nHighLimit=500\nDefaultValue=10"))
IN_RPM = ('<varTemplateList><varTemplate uniqueID="cia402_t_vl_velocity"><classList><class c="OPERATE"/></classList>'
          '<type t="VT_R8"/><DFOAccess access="RW"/><unit>rpm</unit></varTemplate></varTemplateList>')


class Profiles(Case):
    def laid(self, text, profile="cia402"):
        return self.variables(self.file("drive.eds", text), "--profile", profile)

    def rules(self, *arguments):
        return sorted(finding["rule"] for finding in self.json("check", *arguments))

    def test_each_is_clean_but_for_its_identity(self):
        for name in NAMES:
            self.assertEqual(self.rules(PROFILES / f"{name}.xml", "-W", "all"), ["missing-identity"])

    @unittest.skipUnless(shutil.which("xmllint"), "xmllint is absent")
    def test_each_is_valid(self):
        for path in PROFILES.glob("*.xml"):
            schema = ROOT / "schemas" / ("drivecom.xsd" if path.stem in NAMES else "drivecom-language.xsd")
            done = subprocess.run(["xmllint", "--noout", "--schema", schema, path], capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stderr[:2000])

    def test_types_agree_with_the_standard_type_check(self):
        for name in ("cia402", "drivecom"):
            found = [each for each in self.variables(PROFILES / f"{name}.xml").values() if each["index"] != 0x1000]
            compound = {each["index"] for each in found if each["sub"]}
            text = eds(*(f"[{index:X}]\nParameterName=x\nObjectType=9\n" for index in compound),
                       *(entry(f"{each['index']:X}" + f"sub{each['sub']:X}" * (each["index"] in compound),
                               each["name"], each["wire_type"]) for each in found))
            self.assertNotIn("standard-type", self.rules(self.file("all.eds", text)))
            self.assertIn("standard-type", self.rules(self.file("all.eds", text.replace("DataType=3", "DataType=4"))))

    def test_only_the_vendors_objects_are_named_and_they_keep_their_limits(self):
        found = self.laid(DRIVE, "CiA402")
        self.assertEqual(set(found), {"device_type", "controlword", "modes_of_operation", "vl_target_velocity",
                                      "target_position", "target_torque"})
        self.assertEqual([found["target_torque"][key] for key in ("min", "max", "default", "scale", "unit")],
                         [-50, 50, 1, Decimal("0.1"), "%"])
        self.assertIn("rated torque", found["target_torque"]["help"])
        for name in ("target_position", "vl_target_velocity"):
            self.assertEqual((found[name]["scale"], found[name]["unit"]), (1, None))
        self.assertIn("target_torque", self.drivekit("list", "drive.eds", "tq cmd", "--profile", "cia402").stdout)
        self.assertIn("Zielmoment", self.drivekit("list", "drive.eds", "--profile", "cia402", "--lang", "de").stdout)

    def test_writing(self):
        write = ("write", self.file("drive.eds", DRIVE), "--profile", "cia402", "--bus", "sim")
        self.drivekit(*write, "modes_of_operation=-1", "controlword=0xFFFF", "target_torque=50")
        self.drivekit(*write, "modes_of_operation=homing", "controlword=switch on|halt")
        self.drivekit(*write, "target_torque=50.1", status=1)

    def test_the_vendors_meaning_and_unfitting_types_are_left_alone(self):
        found = self.laid(eds(entry("6071", "T", "integer16", "Factor=0.01\nUnit=Nm"), entry("6077", "T", "float32"),
                              entry("6072", "T", "integer32"), entry("6060", "M", "visibleString"),
                              entry("6041", "S", "unsigned8"), entry("6061", "M", "integer32"),
                              "[6064]\nParameterName=Axes\nObjectType=8\n", entry("6064sub0", "Count", "unsigned8")))
        self.assertEqual((found["target_torque"]["scale"], found["target_torque"]["unit"]), (Decimal("0.01"), "Nm"))
        for name in ("torque_actual_value", "max_torque", "modes_of_operation", "statusword"):
            self.assertEqual((found[name]["scale"], found[name]["unit"], found[name]["enum"] or None), (1, None, None))
        self.assertFalse(found["target_torque"]["help"] or found["max_torque"]["help"])
        self.assertNotIn("position_actual_value", found)
        self.drivekit("write", "drive.eds", "--profile", "cia402", "--bus", "sim", "modes_of_operation_display=70000")

    def test_an_io_module_gets_only_cia301(self):
        found = self.laid(eds(entry("6007", "Mask", "integer16"), device_type=0x30191))
        self.assertEqual(set(found), {"device_type", "mask"})
        self.assertIn("profile-mismatch", self.rules("drive.eds", "--profile", "cia402"))
        self.assertNotIn("profile-mismatch", self.rules("drive.eds", "--profile", "cia301"))

    def test_imported_alone_or_together(self):
        self.file("own.xml", description(item("p", "0x2000,0"), var("mine", "p"), imports=["cia301.xml", "CIA402.xml"]))
        self.assertEqual(self.rules("own.xml"), [])
        self.assertLessEqual({"mine", "statusword", "vendor_id"}, set(self.variables("own.xml", "--profile", "cia402")))
        self.file("own.xml", description(item("p", "0x2000,0"), var("statusword", "p"), imports=["cia402.xml"]))
        self.assertRegex(self.drivekit("check", "own.xml", status=1).stderr, r"own.xml:.*redefineList")

    def test_imported_beside_a_vendors_file_it_is_laid(self):
        expected = self.laid(DRIVE)
        for imports in (["drive.eds", "cia402.xml"], ["cia301.xml", "cia402.xml", "drive.eds"]):
            self.assertEqual(self.variables(self.file("own.xml", description(imports=imports))), expected)

    def test_the_users_variables_and_redefinitions_win(self):
        self.file("drive.eds", DRIVE)
        self.file("own.xml", description(variables=var("controlword", "obj_6071_00"), imports=["drive.eds"],
                                         rest=f"<redefineList>{IN_RPM}</redefineList>"))
        found = self.variables("own.xml", "--profile", "cia402")
        self.assertNotIn("target_torque", found)
        self.assertEqual((found["controlword"]["index"], found["controlword"]["scale"]), (0x6071, 1))
        self.assertEqual(found["controlword_6040_00"]["index"], 0x6040)
        self.assertEqual(found["vl_target_velocity"]["unit"], "rpm")

    def test_a_users_own_profile(self):
        self.file("mine.xml", description(item("p", "0x6042,0"), var("belt", "p", "<unit>mm/s</unit>")))
        self.assertEqual(self.laid(DRIVE, "mine.xml")["belt"]["unit"], "mm/s")

    def test_refusals(self):
        self.file("drive.eds", DRIVE)
        self.assertIn("mean 'cia402'", self.drivekit("list", "drive.eds", "--profile", "cia42", status=1).stderr)
        self.drivekit("compile", "drive.eds", "-o", "drive.dkd")
        self.assertIn("give --profile together with its description",
                      self.drivekit("list", "drive.dkd", "--profile", "cia402", status=2).stderr)

    @needs_shared
    def test_the_corpus_keeps_its_items_and_gains_no_warning(self):
        for path in sorted((SHARED / "corpus" / "canopen").iterdir()):
            with self.subTest(path.name):
                plain, laid = (self.variables(path, *more) for more in ((), ("--profile", "cia402")))
                self.assertEqual(*({each["item"]["id"]: (each["item"], each["access"], each["wire_type"])
                                    for each in found.values()} for found in (plain, laid)))
                self.assertEqual(len(plain), len(laid))
                rules = self.rules(path, "--profile", "cia402")
                if any(each["index"] == 0x6040 for each in plain.values()):
                    self.assertEqual(laid["controlword"]["index"], 0x6040)
                else:
                    rules = [rule for rule in rules if rule != "profile-mismatch"]
                self.assertEqual(rules, self.rules(path))
