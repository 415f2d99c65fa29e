"""npm's canopen reads the EDS and the DCF of the shipped examples."""
import json
import subprocess
from pathlib import Path

from harness import ROOT, Case

EXAMPLES = ROOT / "docs" / "examples"


def number(value):
    return None if value is None else int(str(value), 0)


class NpmReadsOurEds(Case):
    def read(self, form, source):
        self.drivekit("gen", form, source, "-o", "out.eds")
        return json.loads(subprocess.check_output(
            ["node", Path(__file__).with_name("read_eds.js"), self.folder / "out.eds"], timeout=120))

    def test_values_of_the_inverter(self):
        expected = {(0x1018, 1): ("Vendor-ID", 7, "ro", None, None, 0x1234),
                    (0x2000, 2): ("Current limit", 6, "rw", None, None, 42),
                    (0x6041, 0): ("Status word", 6, "ro", None, None, 1),
                    (0x6042, 0): ("Speed setpoint", 3, "rw", -3000, 3000, None)}
        for form in ("eds", "dcf"):
            found = self.read(form, EXAMPLES / "inverter.xml")
            self.assertEqual((found["vendor"], number(found["vendorNumber"])), ("Example Drives", 0x1234))
            for (index, sub), row in expected.items():
                entry = found["entries"][f"{index},{sub}"]
                self.assertEqual((entry["parameterName"], entry["dataType"], entry["accessType"],
                                  *(number(entry.get(key)) for key in ("lowLimit", "highLimit", "defaultValue"))), row)

    def test_every_variable_of_every_example_is_found(self):
        for source in sorted(EXAMPLES.glob("*.xml")):
            entries = self.read("eds", source)["entries"]
            for variable in self.variables(source).values():
                if variable["index"] is not None:
                    self.assertEqual(entries[f"{variable['index']},{variable['sub']}"]["parameterName"],
                                     variable["label"])
