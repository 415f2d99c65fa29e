"""read, write, list and dump as a user runs them, and the C example."""
import subprocess
from decimal import Decimal

from harness import BUILD, ROOT, SHARED, Case, description, item, needs_shared, var

LIMITS = '<limits><minval val="-80"/><maxval val="80"/></limits><unit>%</unit>'
DRIVE = description(
    item("p_torque", "0x6071,0") + item("p_count", "0x2000,1", "unsigned64") + item("p_mode", "0x2001,0", "unsigned8")
    + item("p_key", "0x2002,0", access="WO"),
    var("torque", "p_torque", LIMITS + "<defaultvalue>0.3</defaultvalue><scalingFactor>0.1</scalingFactor>")
    + var("count", "p_count", "<defaultvalue>18446744073709551615</defaultvalue><paramsetList><set>2</set>"
                              "</paramsetList>")
    + var("mode", "p_mode", '<type t="VT_UI1" enum="enumerated" enum_ref="e"/><preWriteFunc ref="m"/>'
                            "<visible>2</visible>")
    + var("key", "p_key", '<DFOAccess access="WO"/>'),
    '<varEnumList><enum name="e"><enumEntry value="0"><label xml:lang="en">idle</label>'
    '<label xml:lang="de">Ruhe</label></enumEntry></enum></varEnumList>'
    '<menuList><menu uniqueID="main"><label xml:lang="en">Main</label><m_entry kind="var" ref="torque"/>'
    '<m_entry kind="menu" ref="more"/></menu><menu uniqueID="more"><label xml:lang="en">More</label>'
    '<m_entry kind="var" ref="mode"/></menu></menuList>'
    '<methodList><method uniqueID="m" lang="LUA">error("stop first")</method></methodList>')


class DriveCase(Case):
    def setUp(self):
        super().setUp()
        self.file("d.xml", DRIVE)

    def sim(self, command, *arguments, **keywords):
        return self.drivekit(command, "d.xml", *arguments, "--bus", "sim", **keywords)


class Read(DriveCase):
    def test_prints_units_and_labels(self):
        self.assertEqual(self.sim("read", "0x6071,0", "MODE", "--lang", "de").stdout,
                         "torque = 0.3 %\nmode = 0 (Ruhe)\n")
        self.assertEqual(self.sim("read", "torque", "--raw").stdout, "torque = 3\n")

    def test_json_is_exact(self):
        most = 2 ** 64 - 1
        self.assertEqual(self.json("read", "d.xml", "torque", "count", "mode", "--bus", "sim"), [
            {"name": "torque", "value": Decimal("0.3"), "raw": 3, "unit": "%", "text": "0.3"},
            {"name": "count", "value": most, "raw": most, "unit": None, "text": str(most)},
            {"name": "mode", "value": 0, "raw": 0, "unit": None, "text": "idle"}])

    def test_prints_what_it_could(self):
        done = self.sim("read", "torqe", "key", "torque", status=1)
        self.assertEqual(done.stdout, "torque = 0.3 %\n")
        self.assertIn("did you mean torque?", done.stderr)
        self.assertIn("key: it is write-only", done.stderr)
        self.assertEqual(self.sim("read", "0x5000,0:u8", "key", "torque", status=3).stdout, "torque = 0.3 %\n")


class Write(DriveCase):
    def test_sends_the_scaled_value(self):
        done = self.sim("write", "torque=-12.54", "--node", 5, "--trace")
        self.assertIn("605#2B71600083FF0000", done.stderr)
        self.assertIn("-12.54 was rounded to -12.5 %", done.stderr)
        self.assertEqual(done.stdout, "")

    def test_checks_all_before_it_sends_any(self):
        done = self.sim("write", "count=1", "torque=80.1", "key=x", "--trace", status=1)
        self.assertNotIn("601#", done.stderr)
        for words in ("-80 to 80 %", 'key: "x"', "nothing was written"):
            self.assertIn(words, done.stderr)

    def test_says_how_far_it_came(self):
        done = self.sim("write", "torque=1", "mode=idle", "key=2", "--trace", status=1)
        self.assertEqual(done.stderr.count("601#"), 1)
        self.assertIn("stop first", done.stderr)
        self.assertIn(": written: torque=1\n", done.stderr)
        self.assertIn("not written: mode=idle, key=2\n", done.stderr)

    def test_needs_assignments(self):
        self.assertIn("NAME=VALUE", self.sim("write", "torque", "=", "1", status=2).stderr)


class List(DriveCase):
    def first_words(self, *arguments):
        return [line.split()[0] for line in self.drivekit("list", "d.xml", *arguments).stdout.splitlines()]

    def test_shows_the_tree(self):
        self.assertEqual(self.drivekit("list", "d.xml").stdout.splitlines(), [
            "Main",
            "  torque  0x6071,0  integer16   rw  -80..80  x0.1  %  torque",
            "  More",
            "    mode  0x2001,0  unsigned8   rw                    mode",
            "In no menu",
            "  count   0x2000,1  unsigned64  rw                    count",
            "  key     0x2002,0  integer16   wo                    key"])

    def test_filters(self):
        self.assertEqual(self.first_words("--level", 3, "--set", 1), ["Main", "torque", "In", "key"])
        self.assertEqual(self.first_words("mode"), ["mode"])
        self.assertEqual(self.first_words("ORQ"), ["Main", "torque"])
        self.assertEqual(self.first_words("*O?E"), ["Main", "More", "mode"])
        self.assertEqual(self.first_words("8192:1"), ["count"])
        self.assertIn("did you mean torque?", self.drivekit("list", "d.xml", "torqeu", status=1).stderr)
        self.assertIn("hidden", self.drivekit("list", "d.xml", "mode", "--level", 3, status=1).stderr)

    def test_shared_menus_are_listed_once(self):
        entries = [f'<m_entry kind="menu" ref="m{n + 1}"/>' * 2 for n in range(15)] + ['<m_entry kind="var" ref="v"/>']
        menus = "".join(f'<menu uniqueID="m{n}">{entry}</menu>' for n, entry in enumerate(entries))
        self.file("d.xml", description(item("p", "0x2000"), var("v", "p"), f"<menuList>{menus}</menuList>"))
        self.assertEqual(len(self.first_words()), 32)


class Dump(DriveCase):
    def test_has_the_agreed_shape(self):
        dump = self.json("dump", "d.xml")
        expected = {"name": "torque", "label": "torque", "index": 0x6071, "sub": 0, "wire_type": "integer16",
                    "access": "rw", "min": -80, "max": 80, "default": Decimal("0.3"), "scale": Decimal("0.1"),
                    "unit": "%", "enum": None}
        self.assertEqual({key: dump["variables"][0][key] for key in expected}, expected)
        self.assertEqual(dump["variables"][2]["enum"], [{"value": 0, "label": "idle"}])
        self.assertEqual((dump["identity"]["vendor"], dump["identity"]["product"]), ("Acme", "A1"))
        self.assertEqual(dump["menus"][0]["entries"], [{"variable": "torque"}, {"menu": "more"}])
        self.assertEqual(list(self.variables("d.xml", "--level", 3)), ["torque", "count", "key"])

    def test_a_compiled_file_gives_the_same(self):
        self.drivekit("compile", "d.xml", "-o", "d.dkd")
        self.assertEqual(self.drivekit("dump", "d.dkd").stdout, self.drivekit("dump", "d.xml", "--json").stdout)
        self.assertIn("compiled already", self.drivekit("dump", "d.dkd", "--module", "d.xml", status=2).stderr)
        self.file("cut.dkd", (self.folder / "d.dkd").read_bytes()[:-9])
        self.assertIn("cut.dkd: ", self.drivekit("dump", "cut.dkd", status=1).stderr)

    def test_adds_the_node(self):
        self.file("n.eds", "[DeviceInfo]\nVendorName=A\n[ManufacturerObjects]\nSupportedObjects=1\n1=0x2000\n[2000]\n"
                           "ParameterName=Id\nDataType=7\nAccessType=rw\nDefaultValue=$NODEID+0x180\n"
                           "LowLimit=$NODEID+1\nHighLimit=0x7FF\n")
        found = self.variables("n.eds", "--node", 5)["id"]
        self.assertEqual((found["min"], found["max"], found["default"]), (6, 0x7FF, 0x185))
        refused = self.drivekit("write", "n.eds", "id=5", "--node", 5, "--bus", "sim", status=1)
        self.assertIn("6 to 2047", refused.stderr)


class Example(DriveCase):
    def test_set_value(self):
        def run(value):
            return subprocess.run([BUILD / "examples" / "set_value", self.folder / "d.xml", "sim", "torque", value],
                                  capture_output=True, text=True, timeout=120)
        self.assertEqual(run("-12.5").stdout, "-12.5 % (raw -125)\n")
        refused = run("81")
        self.assertEqual((refused.returncode, refused.stderr), (1, "torque: 81 % is outside the range -80 to 80 %\n"))

    def test_the_manual_shows_it(self):
        self.assertIn((ROOT / "docs/examples/set_value.c").read_text(), (ROOT / "docs/c-api.md").read_text())


@needs_shared
class Samples(Case):
    def write(self, name, *arguments, **keywords):
        return self.drivekit("write", SHARED / "samples" / name, *arguments, "--bus", "sim", "--trace", **keywords)

    def test_inverter(self):
        self.assertIn("-3000 to 3000 rpm", self.write("inverter.xml", "speed_setpoint=3001", status=1).stderr)
        self.assertIn("601#2B0020023C000000", self.write("inverter.xml", "current_limit=6").stderr)
        self.assertIn("0 to 6 A", self.write("inverter.xml", "current_limit=6.1", status=1).stderr)
        listed = self.drivekit("list", SHARED / "samples/inverter.xml", "--lang", "de").stdout
        self.assertIn("Stromgrenze für den Motor", listed)

    def test_easy_ak(self):
        self.assertIn("605#2B71600083FF0000", self.write("easy-ak.xml", "torque=-12.5", "--node", 5).stderr)
        refused = self.write("easy-ak.xml", "torque=80.1", "--node", 5, status=1).stderr
        self.assertIn("-80 to 80 %", refused)
        self.assertNotIn("605#", refused)
