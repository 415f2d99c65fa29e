"""DRIVECOM descriptions: what they resolve to, and how faults are reported."""
import shutil
from decimal import Decimal

from harness import FIXTURES, SHARED, Case, description, item, needs_shared, var

COMPLETE = FIXTURES / "complete" / "complete.xml"
EDS = ("[DeviceInfo]\nVendorName=Vendor\n[2000]\nParameterName=Top Speed\nDataType=3\nAccessType=rw\nLowLimit=-50\n"
       "HighLimit=900\nDefaultValue=30\n[2001]\nParameterName=Gain\nDataType=5\nAccessType=ro\n")


def limits(low, high):
    return f'<limits><minval val="{low}"/><maxval val="{high}"/></limits>'


def redefined_template(unit):
    return ('<redefineList><varTemplateList><varTemplate uniqueID="t"><classList><class c="OPERATE"/></classList>'
            f'<type t="VT_R8"/><DFOAccess access="RW"/><unit>{unit}</unit></varTemplate></varTemplateList>'
            "</redefineList>")


def labelled(name, path, label):
    return item(name, path).replace("<accessPath>", f"<label>{label}</label><accessPath>")


def part(variable, *keys):
    return [variable[key] for key in keys]


class Resolution(Case):
    def test_every_element_reaches_the_dictionary(self):
        self.assertEqual(self.json("check", COMPLETE), [])
        self.drivekit("compile", COMPLETE, "-o", "out.dkd")
        dump = self.json("dump", "out.dkd", "--lang", "de-CH")
        self.assertEqual(part(dump["identity"], "vendor", "vendor_text", "device_type", "product", "vendor_id"),
                         ["Acme", "Ein erfundener Hersteller", "Umrichter", "R7", "16"])
        self.assertEqual(part(dump, "containers", "components"), [["slot"], ["rack"]])
        self.assertEqual([(menu["id"], menu["top"], menu["visible"]) for menu in dump["menus"]],
                         [("top", True, 1), ("inner", False, 0)])
        variables = {variable["name"]: variable for variable in dump["variables"]}
        ramp = variables["ramp"]
        self.assertEqual(part(ramp, "label", "index", "sub", "wire_type", "min", "max", "default", "scale", "unit"),
                         ["Rampenzeit für den Hochlauf", 0x2000, 1, "unsigned16", Decimal("0.5"), 60, 2,
                          Decimal("0.01"), "s"])
        self.assertEqual(part(ramp, "help", "help_file", "format", "read_timeout", "write_timeout", "classes", "sets"),
                         ["Vom Stand bis zur vollen Drehzahl.", {"url": "r7.pdf", "entry": "ramps"}, "%.2f", 200, 3000,
                          ["OPERATE", "ALARM"], [1, 3]])
        self.assertEqual([path["path"] for path in ramp["item"]["paths"]], ["0x2000,1", "holding:19"])
        self.assertEqual(part(ramp["item"], "min", "max", "step", "default"), [10, 5000, 5, 100])
        self.assertEqual(variables["lamps"]["enum"], [{"value": 0, "label": "red"}, {"value": 7, "label": "green"}])
        self.assertEqual(variables["mode"]["enum"], [{"value": -1, "label": "jog"}, {"value": 3, "label": "speed"}])
        self.assertEqual(variables["lamps"]["help"], "One bit\nfor each lamp.")

    def test_every_element_acts_at_run_time(self):
        values = self.json("read", COMPLETE, "ramp", "lamps", "gap", "flags_brake", "p_name", "mode", "--bus", "sim")
        self.assertEqual([part(value, "value", "unit") for value in values],
                         [[Decimal("1.5"), "s"], [0, "bits"], [12, "µm"], [1, None], ["R7", None], [3, None]])
        for refused in ("ramp=50.05", "ramp=1.02", "p_spare=1", "mode=2"):
            self.drivekit("write", COMPLETE, refused, "--bus", "sim", status=1)

    def test_a_variable_inherits_from_its_item_and_scales_it(self):
        self.file("drive.eds", EDS)
        path = self.file("a.xml", description("", var("top", "obj_2000_00", "<scalingFactor>-0.1</scalingFactor>")
                                              + var("gain", "obj_2001_00"), imports=["drive.eds"], identity=""))
        variables = self.variables(path)
        self.assertEqual(sorted(variables), ["gain", "top"])
        self.assertEqual(part(variables["top"], "min", "max", "default"), [-90, 5, -3])
        self.assertEqual(variables["gain"]["access"], "ro")
        self.assertEqual(self.json("dump", path)["identity"]["vendor"], "Vendor")

    def test_the_last_redefinition_stands_and_reaches_imports(self):
        self.file("base.xml", description(item("p", "0x2000"), var("v", "p")))
        self.file("first.xml", description(rest=redefined_template("A"), imports=["base.xml"]))
        self.file("second.xml", description(rest=redefined_template("V"), imports=["base.xml"]))
        self.file("a.xml", description(imports=["first.xml", "second.xml"]))
        self.file("b.xml", description(imports=["second.xml", "first.xml"]))
        self.assertEqual([self.variables(name)["v"]["unit"] for name in ("a.xml", "b.xml")], ["V", "A"])

    def test_a_redefinition_merges_nothing(self):
        again = f"<redefineList><varList>{var('v', 'p', '<unit>A</unit>')}</varList></redefineList>"
        path = self.file("a.xml", description(item("p", "0x2000"), var("v", "p", limits(1, 2)), again))
        self.assertEqual(part(self.variables(path)["v"], "min", "unit"), [None, "A"])

    def test_implicit_names_do_not_depend_on_order(self):
        items = [labelled("a", "0x2000,1", "Speed"), labelled("b", "0x20AB,12", "SPEED"),
                 labelled("c", "0x2002", " Größe (max.) "), labelled("d", "0x2003", "速度"),
                 labelled("e", "0x2004", "100"), labelled("f", "0x2005", "Taken"), item("g", "0x2006")]
        expected = {"speed_2000_01", "speed_20ab_0c", "groesse_max", "d", "e", "taken_2005_00", "taken"}
        for order in (items, items[::-1]):
            path = self.file("a.xml", description("".join(order), var("taken", "g")))
            self.assertEqual(set(self.variables(path)), expected)

    def test_hrefs_as_on_windows_and_the_order_of_search(self):
        self.file("inc/Sub Dir/Base.XML", description(item("included", "0x2000")))
        for href in ("sub dir\\base.xml", "file:Sub%20Dir/Base.XML", f"file://{self.folder}/inc/Sub Dir/Base.XML"):
            path = self.file("root/a.xml", description(imports=[href]))
            self.assertEqual(list(self.variables(path, "-I", "inc")), ["included"])
        self.file("root/sub dir/base.xml", description(item("beside", "0x2000")))
        path = self.file("root/a.xml", description(imports=["Sub Dir/Base.XML"]))
        self.assertEqual(list(self.variables(path, "-Iinc")), ["beside"])

    def test_a_module_must_fit(self):
        self.file("base.xml", description(rest="<containerList><containerID>slot</containerID></containerList>"))
        for name in ("slot", "rack"):
            self.file(f"{name}.xml", description(item("extra", "0x2000"), identity="",
                                                 rest=f"<componentList><componentID>{name}</componentID>"
                                                      "</componentList>"))
        self.assertEqual(list(self.variables("base.xml", "--module", "slot.xml")), ["extra"])
        self.assertIn("its componentIDs are 'rack', and the device's containerIDs are 'slot'",
                      self.drivekit("list", "base.xml", "--module", "rack.xml", status=1).stderr)

    def test_internal_entities_are_expanded(self):
        text = description(item("p", "0x2000"), var("v", "p", limits("-&top;", "&top;") + "&unit;"))
        path = self.file("a.xml", text.replace("<AIP>", '<!DOCTYPE AIP [<!ENTITY top "12">'
                                               '<!ENTITY unit "<unit>A &amp; B</unit>">]><AIP>'))
        self.assertEqual(part(self.variables(path)["v"], "min", "max", "unit"), [-12, 12, "A & B"])

    def test_the_dictionary_is_the_same_from_any_folder(self):
        shutil.copytree(COMPLETE.parent, self.folder / "copy")
        self.drivekit("compile", COMPLETE, "-o", "a.dkd")
        self.drivekit("compile", "copy/complete.xml", "-o", "b.dkd", "--lang", "de", "--node", "9")
        self.assertEqual((self.folder / "a.dkd").read_bytes(), (self.folder / "b.dkd").read_bytes())


class Faults(Case):
    def places(self, path):
        return [part(finding, "line", "column", "severity", "rule") for finding in self.json("check", path, status=1)]

    def test_one_run_reports_all_errors_with_their_places(self):
        path = self.file("a.xml", "<device><DeviceIdentityObject/><DeviceFunctionObject><varList>\n"
                                  '<var name="ä" varTemplate="nothing"><scalingFactor>x</scalingFactor></var>\n'
                                  '<var\n  name="ä" varTemplate="nothing"/></varList></DeviceFunctionObject></device>')
        self.assertEqual(self.places(path), [[2, 28, "error", "unknown-reference"],
                                             [2, 37, "error", "bad-number"], [4, 9, "error", "duplicate-name"],
                                             [2, 12, "note", "duplicate-name"]])

    def test_places_hold_deep_in_a_long_file(self):
        text = description("".join(item(f"p{n}", n) for n in range(3000)) + item("last", "0x4000", "integr16"))
        line = text[:text.index("integr16")].count("\n") + 1
        column = text.splitlines()[line - 1].index("<datatype>") + 1
        self.assertEqual(self.places(self.file("a.xml", text)), [[line, column, "error", "bad-datatype"]])

    def test_text_shows_the_line_a_caret_and_the_nearest_name(self):
        self.file("a.xml", description(item("p_speed", "0x2000"), '\t<var name="v" varTemplate="t"><uses ref="p_sped"/>'
                                                                  "</var>\n"))
        self.assertEqual(self.drivekit("check", "a.xml", status=1).stderr.splitlines(), [
            "a.xml:10:43: error: there is no item 'p_sped'; did you mean 'p_speed'? [unknown-reference]",
            '   10 |   <var name="v" varTemplate="t"><uses ref="p_sped"/></var>',
            "      |                                            ^",
            "1 error, 0 warnings"])

    def test_an_import_cycle_prints_its_chain(self):
        for name, other in ("ab", "bc", "cb"):
            self.file(f"{name}.xml", description(imports=[f"{other}.xml"]))
        self.assertIn("b.xml -> c.xml -> b.xml", self.drivekit("check", "a.xml", status=1).stderr)

    def test_a_missing_import_causes_no_flood(self):
        path = self.file("a.xml", description("", var("v", "p") + var("w", "q"), imports=["http://localhost/x.xml"]))
        self.assertEqual([place[3] for place in self.places(path)], ["missing-import"])

    def test_a_failed_compile_leaves_the_output(self):
        output = self.file("out.dkd", "old")
        self.drivekit("compile", self.file("a.xml", description("", var("v", "p"))), "-o", output, status=1)
        self.assertEqual(output.read_text(), "old")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a.xml", "out.dkd"])

    def test_the_input_is_not_overwritten(self):
        path = self.file("a.xml", description())
        self.drivekit("compile", path, "-o", "./a.xml", status=2)
        self.assertEqual(path.read_text(), description())


@needs_shared
class Samples(Case):
    def test_the_inverter(self):
        path = SHARED / "samples/inverter.xml"
        self.assertEqual(self.drivekit("compile", path, "-o", "out.dkd").stderr, "")
        self.assertIn("-3000 to 3000 rpm",
                      self.drivekit("write", "out.dkd", "speed_setpoint=3001", "--bus", "sim", status=1).stderr)
        self.drivekit("write", "out.dkd", "current_limit=6", "--bus", "sim")
        self.drivekit("write", "out.dkd", "current_limit=6.1", "--bus", "sim", status=1)
        self.assertIn("Stromgrenze für den Motor", self.drivekit("list", "out.dkd", "--lang", "de").stdout)

    def test_units_over_a_vendors_eds(self):
        command = ["write", SHARED / "samples/easy-ak.xml", "--node", "5", "--bus", "sim", "--trace"]
        self.assertIn("605#2B71600083FF0000", self.drivekit(*command, "torque=-12.5").stderr)
        refusal = self.drivekit(*command, "torque=80.1", status=1).stderr
        self.assertIn("-80 to 80 %", refusal)
        self.assertNotIn("605#", refusal)
