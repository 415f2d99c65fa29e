"""XDD and XDC files, on small ones of our own."""
from decimal import Decimal

from eds_case import NO_BACKUP, NO_RESTORE, RECEIVE, TRANSMIT, EdsCase

IDENTITY = "<vendorName>Acme</vendorName><vendorID>0x10</vendorID><productName>A1</productName><productID>7</productID>"


def tag(element, body="", **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items() if value is not None)
    return f"<{element}{written}>{body}</{element}>\n"


def xdd(objects, process="", network="", identity=IDENTITY, **body):
    device = tag("ProfileBody", tag("DeviceIdentity", identity) + tag("ApplicationProcess", process), **body)
    layers = tag("ProfileBody", tag("ApplicationLayers", tag("CANopenObjectList", objects)) + network)
    return tag("ISO15745ProfileContainer", tag("ISO15745Profile", device) + tag("ISO15745Profile", layers))


def obj(index="2000", body="", **attributes):
    return tag("CANopenObject", body, **{"index": index, "name": "Speed", "objectType": 7, **attributes})


def sub(number, **attributes):
    return tag("CANopenSubObject", subIndex=f"{number:02X}", name=f"Part {number}", objectType=7, **attributes)


def parameter(body, name="p", **attributes):
    return tag("parameter", body, **{"uniqueID": name, "access": "readWrite", **attributes})


def label(text, lang="en"):
    return tag("label", text, lang=lang)


def span(low, high, step=None):
    return tag("range", tag("minValue", value=low) + tag("maxValue", value=high) +
               (tag("step", value=step) if step else ""))


def value(number, text=None):
    return tag("value", label(text) if text else "", value=number)


def of_type(name):
    return tag("dataTypeIDRef", uniqueIDRef=name)


class Xdd(EdsCase):
    def read(self, content, *rules):
        """Asserts the reader's warnings; these small files lack the objects that a whole device needs."""
        self.path = self.file("test.xdd", content)
        found = [finding["rule"] for finding in self.json("check", self.path) if finding["severity"] != "note"]
        self.assertCountEqual([rule for rule in found if "mandatory" not in rule], rules)
        return self.compile(self.path)

    def referred(self, process, *rules, **attributes):
        return self.read(xdd(obj(uniqueIDRef="p", **attributes), process), *rules).items[0x2000, 0]

    def variable(self):
        return self.json("dump", self.path)["variables"][0]

    def allow(self, content, *rules, kind="INT"):
        return self.referred(parameter(f"<{kind}/>" + tag("allowedValues", content)), *rules)

    def assert_writes(self, accepted, refused):
        for number in accepted + refused:
            self.drivekit("write", self.path, f"speed={number}", "--bus", "sim", status=int(number in refused))

    def test_attributes(self):
        item = self.read(xdd(obj("200a", dataType="0010", accessType="rw", lowLimit="-5", highLimit="0x400",
                                 defaultValue="$NODEID+0x200", actualValue="7", PDOmapping="RPDO", objFlags="0011",
                                 denotation="Belt"))).items[0x200A, 0]
        self.assertEqual((item.wire, item.access, item.limits, item.default, item.value),
                         (0x10, "rw", (-5, 1024), ("node", 512), 7))
        self.assertEqual(item.flags & (TRANSMIT | RECEIVE | NO_RESTORE | NO_BACKUP), RECEIVE | NO_RESTORE)
        self.assertEqual(item.extras, {"Denotation": "Belt", "ObjFlags": "0x11"})

    def test_name_spaces_and_encodings_change_nothing(self):
        text = xdd(obj(uniqueIDRef="p"), parameter("<UINT/>" + tag("defaultValue", value=9)))
        prefixed = text.replace("</", "<\0").replace("<", "<q:").replace("<q:\0", "</q:").replace(
            ">", ' xmlns:q="http://www.canopen.org/xml/1.1">', 1)
        for content in (prefixed, text.replace("\n", "\r\n").encode("utf-16")):
            self.assertEqual(vars(self.read(content).items[0x2000, 0]), vars(self.read(text).items[0x2000, 0]))

    def test_each_attribute_is_decided_alone(self):
        process = parameter("<INT/>" + tag("defaultValue", value=3) + tag("actualValue", value=4) +
                            tag("allowedValues", span(1, 9)), access="readWriteOutput")
        item = self.referred(process, defaultValue="0x3", actualValue=5, PDOmapping="optional", accessType="rw")
        self.assertEqual((item.access, item.limits, item.default, item.value), ("rww", (1, 9), 3, 5))
        self.assertEqual(item.flags & (TRANSMIT | RECEIVE), RECEIVE)
        item = self.referred(process, *["xdd-conflict"] * 4, highLimit=8, defaultValue=2, accessType="ro",
                             dataType="04")
        self.assertEqual((item.wire, item.access, item.limits, item.default, item.value), (4, "ro", (1, 8), 2, 4))

    def test_simple_types(self):
        for kind, text, wire, default in [("BOOL", "true", 1, 1), ("WORD", "0xFFFF", 6, 65535),
                                          ("LREAL", "1.5", 17, 1.5), ("CHAR", "A", 9, "A"),
                                          ("STRING", " a; b ", 9, " a; b "), ("BITSTRING", "01 A1", 10, b"\x01\xa1"),
                                          ("BITSTRING", "", 15, None), ("SINT", "0xFF", 2, -1)]:
            item = self.referred(parameter(f"<{kind}/>" + tag("defaultValue", value=text), access=None))
            self.assertEqual((item.wire, item.default, item.access), (wire, default, "ro"))

    def test_templates(self):
        item = self.referred(
            tag("allowedValuesTemplate", span(10, 50, 5), uniqueID="a") +
            tag("parameterTemplate", "<UINT/>" + tag("defaultValue", value=10) +
                tag("allowedValues", templateIDRef="a") +
                tag("property", name="Store", value="ROM"), uniqueID="t", access="readWrite") +
            parameter(tag("defaultValue", value=20), templateIDRef="t", access=None))
        self.assertEqual((item.wire, item.limits, item.default, item.extras), (6, (10, 50), 20, {"Store": "ROM"}))
        self.assert_writes([10, 45], [5, 12, 55])

    def test_sub_objects_take_their_part_of_a_struct_or_array(self):
        members = (tag("varDeclaration", "<DINT/>" + tag("defaultValue", value=-1), uniqueID="m1") +
                   tag("varDeclaration", of_type("d"), uniqueID="m2"))
        process = (tag("struct", members, uniqueID="s") + tag("derived", "<REAL/>", uniqueID="d") +
                   tag("array", "<UINT/>", uniqueID="a") + parameter(of_type("s"), "ps") +
                   parameter(of_type("a") + tag("allowedValues", span(1, 2)), "pa"))
        first = sub(0, dataType="0005", accessType="const", defaultValue=2)
        items = self.read(xdd(obj("2000", first + sub(2, uniqueIDRef="m2") + sub(1), objectType=9, uniqueIDRef="ps") +
                              obj("2001", first + sub(1) + sub(2), objectType=8, uniqueIDRef="pa"), process)).items
        self.assertEqual([(item.wire, item.access, item.default, item.limits[1]) for item in items.values()],
                         [(5, "const", 2, None), (4, "rw", -1, None), (8, "rw", None, None),
                          (5, "const", 2, None), (6, "rw", None, 2), (6, "rw", None, 2)])

    def test_enum_type(self):
        choices = tag("enumValue", label("Left"), value=-1) + tag("enumValue", label("Right"), value=1)
        self.referred(tag("enum", choices + "<SINT/>", uniqueID="e") + parameter(of_type("e")))
        self.assertEqual([(e["value"], e["label"]) for e in self.variable()["enum"]], [(-1, "Left"), (1, "Right")])
        self.assert_writes(["Left", 1], [0])

    def test_values_and_ranges(self):
        self.allow(value(4, "Fast") + value(-2))
        self.assert_writes(["Fast", -2], [0])
        self.assertEqual(self.allow(span(1001, 2000) + value(0, "Off") + span(1, 1000)).limits, (0, 2000))
        self.assert_writes(["Off", 1500], [-1, 2001])
        self.allow(span(0, 240) + span(254, 255) + value(255, "Event"), kind="USINT")
        self.assert_writes([0, 240, 254, "Event"], [241, 253])
        self.allow(span(-6, 0, 3) + span(1, 5, 2))
        self.assert_writes([-3, 0, 1, 5], [-2, 2, 6])

    def test_gaps_that_are_not_enforced_are_reported(self):
        item = self.allow(span(100, 3000) + span(-3000, -100), "xdd-allowed-values")
        self.assertEqual((item.limits, item.extras), ((-3000, 3000), {"allowedValues": "100..3000, -3000..-100"}))
        self.assertEqual(self.allow(value(0.5) + value(-1.5), "xdd-allowed-values", kind="REAL").limits, (-1.5, 0.5))
        self.assertEqual(self.allow(value("a") + value("b"), "xdd-allowed-values", kind="STRING").limits, (None, None))
        self.allow(value(1) + value("x"), "xdd-allowed-values", "unreadable-value")
        self.assert_writes([1, 2], [])

    def test_scale_and_unit(self):
        body = "<INT/>" + tag("defaultValue", value=25)
        for process in (parameter(body + tag("unit", label("V"), multiplier="1.0"), multiplier="0.1", offset=0),
                        parameter(body + tag("property", name="Factor", value=0.1) +
                                  tag("property", name="Unit", value="V"))):
            self.assertEqual(self.referred(process).extras, {})
            self.assertEqual([self.variable()[key] for key in ("scale", "unit", "default")],
                             [Decimal("0.1"), "V", Decimal("2.5")])

    def test_no_scale_is_guessed(self):
        for process in (parameter("<INT/>" + tag("unit", label("ms"), multiplier="0.001")),
                        parameter("<INT/>" + tag("unit", label("ms"), multiplier=1), multiplier=2, offset=-40)):
            self.assertEqual(self.referred(process, "xdd-scale").extras["unit.label"], "ms")
            self.assertEqual([self.variable()[key] for key in ("scale", "unit")], [1, None])
        item = self.referred(parameter("<INT/>" + tag("defaultValue", value=5, multiplier=10)), "unreadable-value")
        self.assertIsNone(item.default)

    def test_texts_and_dictionaries(self):
        self.file("de.xml", tag("texts", tag("text", "Drehzahl", textID="1") + tag("text", "U/min", textID="2")))
        self.referred(parameter(label("Speed") + label("Vitesse", "fr") + tag("labelRef", dictID="d", textID=1) +
                                tag("description", "How fast", lang="en") + "<INT/>" +
                                tag("unit", tag("labelRef", dictID="d", textID=2), multiplier=1)) +
                      tag("dictionary", tag("file", URI="de.xml"), lang="de", dictID="d"))
        self.assertEqual([self.variable()[key] for key in ("labels", "help", "unit")],
                         [{"en": "Speed", "fr": "Vitesse", "de": "Drehzahl"}, "How fast", "U/min"])

    def test_groups_are_menus(self):
        inner = tag("parameterGroup", label("Limits") + tag("parameterRef", uniqueIDRef="p"), uniqueID="inner")
        self.referred(parameter("<INT/>") +
                      tag("parameterGroupList", tag("parameterGroup", label("Setup") + inner, uniqueID="outer")))
        menus = self.json("dump", self.path)["menus"]
        self.assertEqual([(menu["label"], menu["top"], menu["entries"]) for menu in menus],
                         [("Setup", True, [{"menu": "inner"}]), ("Limits", False, [{"variable": "speed"}])])

    def test_bad_references(self):
        self.assertEqual(self.referred(parameter("<INT/>", templateIDRef="p"), "xdd-reference").wire, 3)
        self.assertEqual(self.read(xdd(obj(uniqueIDRef="q")), "xdd-reference", "entry-type").items, {})
        chain = "".join(parameter("", f"p{n}", templateIDRef=f"p{n + 1}") for n in range(100))
        found = self.json("check", self.file("long.xdd", xdd(obj(uniqueIDRef="p0"), chain)), status=1)
        self.assertEqual([finding["rule"] for finding in found], ["size-limit"])

    def test_facts_are_those_of_an_eds(self):
        network = (tag("baudRate", tag("supportedBaudRate", value="250 Kbps")) +
                   tag("dummyUsage", tag("dummy", entry="Dummy0005=1")) +
                   tag("CANopenGeneralFeatures", granularity=8, layerSettingServiceSlave="true") +
                   tag("deviceCommissioning", NodeID=5, actualBaudRate="250 Kbps"))
        made = self.read(xdd(obj(dataType="05", accessType="ro"), network=network, fileCreationDate="2024-03-09",
                             fileCreationTime="00:07:00+01:00"))
        self.assertEqual((made.identity, made.node), (("Acme", "A1", "16", "7", None), 5))
        wanted = {("FileInfo", "CreationDate"): "03-09-2024", ("FileInfo", "CreationTime"): "12:07AM",
                  ("DeviceInfo", "BaudRate_250"): "1", ("DeviceInfo", "BaudRate_500"): "0",
                  ("DeviceInfo", "LSS_Supported"): "1", ("DeviceInfo", "VendorNumber"): "0x10",
                  ("DummyUsage", "Dummy0005"): "1", ("DeviceComissioning", "Baudrate"): "250"}
        self.assertEqual({key: made.facts.get(key) for key in wanted}, wanted)
