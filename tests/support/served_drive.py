"""A description with something of every kind, for the tests of the server's drives."""
import os
import subprocess

from harness import IDENTITY, description, item, var
from server_case import ServerCase

TORQUE = '<limits><minval val="-80"/><maxval val="80"/></limits><unit>%</unit><scalingFactor>0.1</scalingFactor>'
METHODS = {
    "halve": "local _, value = ... return value / 2",
    "select": "drive:write('plain', 7)",
    "rescale": "DS_DriveInstance:SetPropertyValue('ranged', 6007, 0.01)",
    "follow": "drive:write('plain', 99)",
    "spin": "while true do drive:read('plain') end",
}


def limits(least, most):
    return f'<limits><minval val="{least}"/><maxval val="{most}"/></limits>'


def member(name, byte):
    return (f'<parameterItem uniqueID="{name}" access="RW"><bytePos>{byte}</bytePos><datatype>unsigned8</datatype>'
            "</parameterItem>")


def drive(torque=TORQUE, product=77, second=1):
    identity = IDENTITY.replace("<vendor>", '<vendor vendorID="0x1234">')
    identity = identity.replace("<designation>", f'<designation deviceID="{product}">')
    items = (item("p_type", "0x1000,0", "unsigned32", "RO") + item("p_store", "0x1010,1", "unsigned32")
             + item("p_torque", "0x2000") + item("p_mode", "0x2001", "unsigned8")
             + item("p_huge", "0x2002", "unsigned64") + item("p_sensor", "0x2003", access="RO")
             + item("p_plain", "0x2004") + item("p_halved", "0x2005") + item("p_paged", "0x2006")
             + item("p_twice", "0x2007") + item("p_ranged", "0x2008") + item("p_text", "0x2009", "visiblestring")
             + item("p_led", "0x200A") + item("p_endless", "0x200B") + item("p_real", "0x200C", "float32")
             + item("p_mapped", "0x1600,0", "unsigned8") + item("p_product", "0x1018,2", "unsigned32")
             + item("p_pair", "0x200D", "unsigned16", body=member("p_first", 0) + member("p_second", 1))
             + item("p_vendor", "0x1018,1", "unsigned32", "RO") + item("p_weight", "db:0", access="RO"))
    variables = (var("torque", "p_torque", torque) + var("huge", "p_huge") + var("sensor", "p_sensor")
                 + var("mode", "p_mode", '<type t="VT_UI1" enum="enumerated" enum_ref="e"/>')
                 + var("plain", "p_plain", "<visible>1</visible>") + var("store", "p_store", limits(0, 1))
                 + var("halved", "p_halved", limits(0, 10) + '<preWriteFunc ref="halve"/>')
                 + var("paged", "p_paged", '<preReadFunc ref="select"/>')
                 + var("low", "p_twice", limits(0, 10)) + var("high", "p_twice", limits(100, 110))
                 + var("ranged", "p_ranged", limits(0, 10) + '<preWriteFunc ref="rescale"/>')
                 + var("text", "p_text", '<type t="VT_BSTR"/>') + var("led", "p_led", '<postWriteFunc ref="follow"/>')
                 + var("endless", "p_endless", '<preReadFunc ref="spin"/>')
                 + var("real", "p_real", limits(0, 0.1)) + var("mapped", "p_mapped", limits(1, 8))
                 + var("first", "p_first", limits(0, 5)) + var("second", "p_second", limits(second, 5))
                 + var("weight", "p_weight", "<scalingFactor>0.5</scalingFactor>"))
    rest = ('<varEnumList><enum name="e"><enumEntry value="0"><label xml:lang="en">idle</label></enumEntry>'
            '<enumEntry value="3"><label xml:lang="en">run</label></enumEntry></enum></varEnumList><menuList>'
            '<menu uniqueID="main"><label xml:lang="en">Main</label><label xml:lang="de">Haupt</label>'
            '<m_entry kind="var" ref="torque"/></menu></menuList><methodList>'
            + "".join(f'<method uniqueID="{name}" lang="LUA">{source}</method>' for name, source in METHODS.items())
            + "</methodList>")
    return description(items, variables, rest, identity=identity)


class DriveCase(ServerCase):
    def open(self, *arguments):
        """Serves that description on the simulator, and gives a client."""
        self.serve(self.file("d.xml", drive()), "--bus", "sim", *arguments)
        return self.client()

    def open_library(self, *arguments, **files):
        """The same with no FILE: `files` are the library, and the simulator is on a link."""
        self.sim = self.start("sim", self.file("d.xml", drive()), "--bus", "slcan:pty", *arguments,
                              stderr=subprocess.DEVNULL)
        (self.folder / "library").mkdir()
        for name, text in files.items():
            self.file(f"library/{name}/{name}.xml", text)
        self.serve("--bus", "slcan:" + self.sim.stdout.readline().strip(),
                   env={**os.environ, "DRIVEKIT_PATH": str(self.folder / "library")})
        return self.client()
