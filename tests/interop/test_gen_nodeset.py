"""node-opcua loads our NodeSet into an address space, and says what a client would find there."""
import json
import subprocess
from pathlib import Path

from harness import FIXTURES, ROOT, SHARED, Case, needs_shared


class NodeOpcua(Case):
    def load(self, source, *options):
        self.drivekit("gen", "nodeset", source, "-o", "out.xml", *options)
        done = subprocess.run(["node", Path(__file__).with_name("load_nodeset.js"), self.folder / "out.xml"],
                              capture_output=True, encoding="utf-8", timeout=300)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertTrue(done.stdout.startswith("{"), done.stdout[:2000])  # its warnings go to standard output
        return json.loads(done.stdout)

    def test_units_ranges_lists_and_access(self):
        found = self.load(FIXTURES / "gen-xml" / "drive.xml")
        self.assertEqual((found["device"], found["manufacturer"]), ("M 1", "Müller & Co"))
        motor = {"motor": {"current": None}}
        self.assertEqual(found["menus"], {"main": {**motor, "mode": None, "memo": None}, "service": motor})
        current, mode, status, key, name, brake = (found["variables"][name] for name in
                                                   ("current", "mode", "status", "key", "name", "brake"))
        self.assertEqual((current["type"], current["dataType"], current["value"]), ("AnalogItemType", "Double", 4.2))
        self.assertEqual(current["EURange"], {"low": -1.5, "high": 12.3})
        unit = current["EngineeringUnits"]
        self.assertEqual((unit["unitId"], unit["displayName"]["text"]), (4279632, "A"))
        self.assertEqual([current["access"], status["access"], key["access"]], [[3, 3], [1, 1], [2, 2]])
        self.assertEqual((mode["type"], mode["ValueAsText"]["text"]), ("MultiStateValueDiscreteType", "velocity"))
        # It holds an Int64 as its high and low word.
        self.assertEqual([(entry["value"], entry["displayName"]["text"]) for entry in mode["EnumValues"]],
                         [([0xFFFFFFFF, 0xFFFFFFFF], "vendor"), ([0, 3], "velocity")])
        self.assertEqual((status["type"], [bit.get("text") or "" for bit in status["OptionSetValues"]]),
                         ("OptionSetType", ["ready", "", "", "fault"]))
        self.assertEqual((brake["type"], brake["TrueState"]["text"]), ("TwoStateDiscreteType", "applied"))
        self.assertEqual((name["label"], name["value"]), ("\"a\" 'b' */ <script> ]]> &amp;\nGröße", '<a> "b"'))
        self.assertEqual(current["label"], "Current")

    def test_the_shipped_example_in_german(self):
        speed = self.load(ROOT / "docs" / "examples" / "inverter.xml", "--lang", "de")["variables"]["speed_setpoint"]
        self.assertEqual((speed["label"], speed["EURange"]), ("Drehzahlsollwert", {"low": -3000, "high": 3000}))

    @needs_shared
    def test_a_vendors_file_with_scales(self):
        path = SHARED / "corpus" / "canopen" / "sevcon-gen4.eds"
        ours, theirs = self.variables(path), self.load(path)["variables"]
        self.assertEqual(set(theirs), set(ours))
        for name, variable in ours.items():
            unit = theirs[name].get("EngineeringUnits")
            self.assertEqual(unit and unit["displayName"]["text"], variable["unit"], name)
            self.assertEqual(theirs[name]["access"][0], {"ro": 1, "wo": 2, "rw": 3}[variable["access"]], name)
