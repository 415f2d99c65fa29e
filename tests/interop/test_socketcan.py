"""SocketCAN in a real kernel, booted in user mode, with candump as the witness."""
import subprocess
from pathlib import Path

from harness import DRIVEKIT, Case, description, item, var

DRIVE = description(item("p_torque", "0x6071,0") + item("p_status", "0x6041,0", "unsigned16", "RO"),
                    var("torque", "p_torque", '<limits><minval val="-80"/><maxval val="80"/></limits><unit>%</unit>'
                                              "<scalingFactor>0.1</scalingFactor>"))


class SocketCan(Case):
    def test_a_drive_on_vcan(self):
        self.drivekit("compile", self.file("drive.xml", DRIVE), "-o", "drive.dkd")
        script = Path(__file__).resolve().with_name("socketcan.sh")
        subprocess.run(["sh", script.with_name("with_vcan.sh"), "sh", script, DRIVEKIT, "drive.dkd"],
                       cwd=self.folder, check=True)
        printed = {path.stem: path.read_text() for path in self.folder.glob("*.out")}

        frames = [line.split()[2] for line in printed["candump"].splitlines() if "7FF#" not in line]
        self.assertEqual(frames, [
            "605#2B71600083FF0000", "585#6071600000000000",
            "605#4071600000000000", "585#4B71600083FF0000",
            "605#4041600000000000", "00000585#4B41600001000000", "585#4B41600037020000",
            "605#2B7160000A000000",
        ])
        for name, words, status in [
            ("write", "", 0),
            ("refused", "-80.*80 %", 1),
            ("read", "-12.5 %", 0),
            ("answered", "567|0x0237", 0),
            ("lost", "vcan0 is down.*may", 3),
            ("bus_off", "vcan2 is bus-off", 3),
            ("unplugged", "vcan2: the adapter was unplugged", 3),
            ("down", "vcan0 is down", 3),
            ("absent", "no CAN interface vcan7", 3),
            ("other", "no CAN interface lo", 3),
            ("kernel", "this kernel has no CAN support", 3),
        ]:
            self.assertRegex(printed[name], f"(?s)({words}).*status {status}\n$", name)
