"""ODVA EDS files, as DeviceNet uses them."""
import random
import re
from decimal import Decimal

from harness import SHARED, Case, description, needs_shared, var

HEAD = """$ A comment; with "marks"
[File]
    DescText = "Acme " $ joined
               L"drive \\u00B5\\x41 \\"$1\\"; \\\\";
    CreateDate = 01-02-2003;
[Device]
    VendCode = 0xFDE8; VendName = "Acme"; ProdType = 2; ProdTypeStr = "AC Drive";
    ProdCode = 7; MajRev = 2; MinRev = 13; ProdName = "A1"; Catalog = "A1-DN";
[Params]
"""


def param(number, name=None, path=None, descriptor=0, kind="0xC7,2", unit="", values=",,", scaling=",,,,,,,,"):
    path = f'6,"20 64 24 01 30 {number:02X}"' if path is None else path
    return (f'Param{number} = 0,\n {path}, $ path\n {descriptor},{kind},"{name or f"p{number}"}","{unit}","",\n'
            f" {values},\n {scaling};\n")


def paths(variable):
    return [path["path"] for path in variable["item"]["paths"]]


def choices(variable):
    return variable["enum_kind"], {entry["value"]: entry["label"] for entry in variable["enum"] or []}


class Odva(Case):
    def read(self, text, *rules):
        """The variables, once `check` has given exactly these findings."""
        path = self.file("a.eds", HEAD + text)
        findings = [finding for finding in self.json("check", path) if finding["severity"] != "note"]
        self.assertEqual(sorted(finding["rule"] for finding in findings), sorted(rules), findings)
        return self.variables(path)

    def test_identity_and_strings(self):
        identity = self.json("dump", self.file("a.eds", HEAD))["identity"]
        expected = {"vendor": "Acme", "vendor_id": "65000", "product_id": "7", "revision": str(2 * 65536 + 13),
                    "version": "2.13", "product": "A1", "order_number": "A1-DN", "device_type": "AC Drive",
                    "device_text": 'Acme drive µA "$1"; \\'}
        self.assertEqual({key: identity[key] for key in expected}, expected)

    def test_link_paths(self):
        cases = {'6,"20 2A 24 01 30 07"': "devicenet:0x2A/1/7", '7,"20 0F 25 00 01 30 01"': "devicenet:0x0F/256/1",
                 '8,"20 0f 25 00 2c 01 30 01"': "devicenet:0x0F/300/1",
                 ',"21 00 03 24 02 30 09"': "devicenet:0x300/2/9",
                 '5,"20 66 25 2C 20"': "devicenet:0x66/0x202C", '4,"20 04 24 64"': "20 04 24 64",
                 '5,"20 64 24 01 30"': "20 64 24 01 30"}
        found = self.read("".join(param(n, path=path) for n, path in enumerate(cases, 1)), *["unknown-path"] * 2)
        self.assertEqual([paths(variable) for variable in found.values()], [[path] for path in cases.values()])

    def test_the_parameter_object_is_used_only_where_the_file_declares_it(self):
        text = param(1, path=",") + param(2, path='0,""', descriptor=0x800) + param(3, path=",")
        for descriptor, expected in (("0x09", ["devicenet:0x0F/1/1"]), ("0", [])):
            found = self.read(f"{text}[ParamClass]\nMaxInst = 2; Descriptor = {descriptor};")
            self.assertEqual([paths(variable) for variable in found.values()], [expected, [], []])

    def test_descriptor(self):
        found = self.read(param(1, descriptor=0x30) + param(2, descriptor=0x4000) + param(3, descriptor=0x200))
        self.assertEqual([(v["access"], [c.upper() for c in v["classes"]], v["visible"]) for v in found.values()],
                         [("ro", ["DYNAMIC"], 0), ("wo", ["OPERATE"], 0), ("rw", ["OPERATE"], -1)])

    def test_types_and_numbers(self):
        found = self.read(param(1, kind="3,2", values="0x8000,0x7FFF,0xFFFF") +
                          param(2, kind="24,1", values="0,0,0b101") + param(3, kind="0xCA,4", values="-1.5,1e3,0.1") +
                          param(4, kind="8,1", values="1,300,010") + param(5, values="9,1,"),
                          "unfitting-limit", "inverted-range")
        self.assertEqual([(v["wire_type"], v["min"], v["max"], v["default"]) for v in found.values()],
                         [("integer16", -32768, 32767, -1), ("bitstring8", None, None, 5),
                          ("float32", Decimal("-1.5"), 1000, Decimal("0.1")), ("unsigned8", 1, None, 10),
                          ("unsigned16", None, None, None)])

    def test_strings_are_bytes_with_their_length_prefix(self):
        found = self.read(param(1, kind="0xDA,1", values='0,8,"Aé"') + param(2, kind="0xD5,2", values='0,4,"A"'))
        self.assertEqual([(v["default"].replace(" ", ""), v["item"]["bits"]) for v in found.values()],
                         [("0241E9", 72), ("01004100", 80)])

    def test_scaling(self):
        terms = "3,4,5,-10,0,0,0,0,2"
        found = self.read(param(1, descriptor=4, unit="Hz ", values="10,110,14", scaling=terms) +
                          param(2, descriptor=0x44, unit="Hz", values="10,110,14", scaling=terms) +
                          param(3, descriptor=4, scaling="2,6,1,0,,,,,") + param(4, unit="s", scaling="0,0,0,0,,,,,0"))
        self.assertEqual([(v["exact_scale"], v["offset"], v["max"], v["default"], v["unit"], v["format"])
                          for v in found.values()],
                         [("3.75", -10, 375, 15, "Hz", "%.2f"),
                          ("0.0375", -10, Decimal("3.75"), Decimal("0.15"), "Hz", "%.2f"),
                          ("1/3", 0, None, None, None, None), ("1", 0, None, None, "s", None)])

    def test_doubtful_scaling_leaves_a_raw_value_without_a_unit(self):
        for descriptor, terms, rule in ((0x0C, "1,10,1,5,0,0,7,0,1", "odva-scaling-link"),
                                        (4, "1,0,1,0,,,,,", "odva-scaling"), (0, "1,10,1,0,,,,,", "odva-scaling")):
            found = self.read(param(1, descriptor=descriptor, unit="A", values="0,50,", scaling=terms), rule)["p1"]
            self.assertEqual((found["scale"], found["offset"], found["unit"], found["max"]), (1, 0, None, 50))

    def test_an_overlay_inherits_the_offset_with_the_scale_and_takes_the_place_in_a_group(self):
        self.read(param(1, descriptor=4, values="0,50,", scaling="1,10,1,5,,,,,") + '[Groups]\nGroup1 = "G",1,1;')
        dump = self.json("dump", self.file("b.xml", description(variables=var("mine", "Param1"), imports=["a.eds"])))
        self.assertEqual([(v["name"], v["max"]) for v in dump["variables"]], [("mine", Decimal("5.5"))])
        self.assertEqual(dump["menus"][0]["entries"], [{"variable": "mine"}])

    def test_enums(self):
        pairs = ' = 0,"Off", 3,"On";\n'
        found = self.read(param(1, descriptor=2) + "Enum1" + pairs + param(2, descriptor=0x102) + "Enum2" + pairs +
                          param(3, kind="0xD2,2") + "Enum3" + pairs + param(4, kind="3,2", values="-1,0,0") +
                          param(5, values="1,9,1") + '[EnumPar]\nParam4 = "Back","Stop";\nParam5 = "A","B";',
                          "odva-enum")
        names = {0: "Off", 3: "On"}
        self.assertEqual([choices(v) for v in found.values()],
                         [("closed", names), ("open", names), ("bits", names), ("open", {-1: "Back", 0: "Stop"}),
                          (None, {})])

    def test_names_and_groups_do_not_depend_on_order(self):
        entries = [param(1, "Accel Time"), param(2, "Accel time"), param(3, "Max. Speed")]
        for order in (entries, entries[::-1]):
            self.read("".join(order) + '[Groups]\nGroup1 = "Ramps",5,3,Proxy1,Variant2,2,9;',
                      "eds-undescribed-object")
            menu, = self.json("dump", "a.eds")["menus"]
            self.assertEqual((menu["label"], menu["entries"]),
                             ("Ramps", [{"variable": "max_speed"}, {"variable": "accel_time_param2"}]))

    def test_slips_stay_within_their_entry(self):
        good = param(2, values="1,5,3")
        for text, names, rules in ((param(1).replace(";", "") + good, ["p1", "p2"], ["odva-syntax"]),
                                   (good.replace(";", ""), ["p2"], ["odva-syntax"]),
                                   (param(1, values="0 9,1") + good, ["p2"], ["odva-parameter"]),
                                   (param(1, path="") + good, ["p2"], ["odva-parameter"]),
                                   (param(1).replace('"",\n', '"x,\n') + good, ["p2"],
                                    ["odva-syntax", "odva-parameter"]),
                                   (param(1).replace("Param", "Parm") + good, ["p2"], ["odva-parameter"]),
                                   (good.replace('"",\n', '"two\nlines",\n'), ["p2"], []),
                                   (param(2) + good, ["p2"], ["eds-repeated-key"]),
                                   (good.replace(";", ',{1,"eng",0xDA,4,"a;}"};'), ["p2"], [])):
            with self.subTest(text):
                found = self.read(text, *rules)
                self.assertEqual((list(found), found["p2"]["max"]), (names, 5))

    def test_saved_another_way(self):
        text = HEAD + param(1, "Température", unit="°C", values="1,5,3")
        expected = self.variables(self.file("a.eds", text))
        for other in (text.replace("\n", "\r\n").encode("cp1252") + b"\x1a", text.encode("utf-16"),
                      text.replace("Param", "PARAM").replace(" = ", "\n=\t")):
            self.assertEqual(self.variables(self.file("b.eds", other)), expected)

    def test_damaged_files_never_crash(self):
        text = HEAD + param(1, descriptor=0x46, values="0,9,1", scaling="1,2,3,4,,,,,1") + 'Enum1 = 0,"A";[Groups]G=1;'
        chance = random.Random(3)
        for number in range(200):
            letters = list(text[:chance.randrange(len(text) - 60, len(text))])
            for _ in range(4):
                letters[chance.randrange(len(letters))] = chance.choice('",;{}[]=$\\\n9-L')
            self.file(f"{number}.eds", "".join(letters))
        self.assertIn(self.drivekit("check", *self.folder.glob("*.eds"), status=None).returncode, (0, 1))

    @needs_shared
    def test_corpus_loses_nothing_against_an_independent_reading(self):
        files = sorted((SHARED / "corpus/odva").glob("*.eds"))
        self.assertEqual(len(files), 4)
        for path in files:
            text = re.sub(r'("[^"\n]*")|\$.*', lambda m: m[1] or "", path.read_text("latin-1"))
            stated = {key: [field.strip() for field in re.findall(r'((?:"[^"]*"|[^,"])*),', body + ",")]
                      for key, body in re.findall(r'^\s*(Param\d+)\s*=((?:"[^"]*"|[^;"])*);', text, re.M)}
            found = {variable["item"]["id"]: variable for variable in self.variables(path).values()}
            self.assertTrue(stated)
            self.assertEqual(list(found), list(stated))
            findings = [(finding["rule"], finding["line"]) for finding in self.json("check", path)]
            # One file has a stray word between two entries. Limits of 0 and 0 are the model checks' matter.
            self.assertEqual([finding for finding in findings if finding[0] != "zero-range"],
                             [("odva-syntax", 57)] if "fanuc" in path.name else [])
            for key, fields in stated.items():
                with self.subTest(file=path.name, key=key):
                    variable = found[key]
                    self.assertEqual(variable["label"], fields[6].strip('" '))
                    self.assertEqual(variable["access"], "ro" if int(fields[3], 0) & 0x10 else "rw")
                    if fields[4] == "0xDA":
                        self.assertEqual((variable["item"]["bits"], variable["default"]),
                                         (8 + 8 * int(fields[10]), "00"))
                    else:
                        offset = int(fields[15]) if int(fields[3], 0) & 4 else 0  # no file has a factor but 1
                        self.assertEqual([variable[name] for name in ("min", "max", "default")],
                                         [int(field, 0) + offset if field else None for field in fields[9:12]])
