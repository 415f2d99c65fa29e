"""scan, the device library and `auto`."""
import os
import subprocess

from harness import Case, description, var
from slcan import Line, text


def eds(revision, vendor=0x77, product=2):
    entries = "".join(f"[1018sub{sub}]\nParameterName=Id {sub}\nDataType={7 if sub else 5}\nAccessType=ro\n"
                      f"DefaultValue={value}\n" for sub, value in enumerate((4, vendor, product, revision, 99)))
    return (f"[FileInfo]\n[DeviceInfo]\nVendorNumber={vendor}\nProductNumber={product}\nRevisionNumber={revision}\n"
            "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue=402\n"
            "[1008]\nParameterName=Name\nDataType=9\nAccessType=ro\nDefaultValue=Roller drive\n"
            f"[1018]\nParameterName=Identity\nObjectType=9\n{entries}"
            "[2000]\nParameterName=Speed\nDataType=3\nAccessType=rw\nDefaultValue=12\n")


class Library(Case):
    def setUp(self):
        super().setUp()
        simulator = self.start("sim", self.file("drive.eds", eds(5)), "--bus", "slcan:pty", "--nodes", "3,127")
        self.bus = ["--bus", "slcan:" + simulator.stdout.readline().strip()]
        self.env = {"DRIVEKIT_PATH": "mine:theirs"}
        self.file("mine/manual.pdf", "%PDF")
        self.file("theirs/other.eds", eds(5, product=3))

    def match(self):
        [found] = self.json("scan", *self.bus, "--nodes", "3", env=self.env)
        return found["description"], found["match"]

    def auto(self, *words, status=0):
        return self.drivekit(*words[:1], "auto", *words[1:], *self.bus, "--node", 3, env=self.env, status=status)

    def test_identity(self):
        self.assertEqual(self.json("scan", *self.bus, env=self.env), [
            {"node": node, "name": "Roller drive", "device_type": 402, "vendor_id": 0x77, "product_id": 2,
             "revision": 5, "serial": 99, "description": None, "match": None, "problem": None} for node in (3, 127)])

    def test_exact_else_the_nearest_older_and_never_a_newer(self):
        self.file("mine/any.eds", eds(5, product=0))
        self.assertEqual(self.match(), ("mine/any.eds", "vendor"))
        self.assertIn("states no product", self.auto("read", "speed", status=1).stderr)
        self.file("mine/six.eds", eds(6))
        self.assertEqual(self.match(), (None, None))
        self.assertIn("six.eds is for the newer revision 0x6", self.auto("read", "speed", status=1).stderr)
        self.file("mine/two.eds", eds(2))
        self.file("theirs/deep/four", eds(4))
        self.assertEqual(self.match(), ("theirs/deep/four", "older"))
        done = self.auto("read", "speed")
        self.assertEqual(done.stdout, "speed = 12\n")
        self.assertIn("for revision 0x4, the nearest older than 0x5", done.stderr)
        self.file("theirs/five.eds", eds(5))
        self.assertEqual(self.match(), ("theirs/five.eds", "exact"))
        self.file("mine/five.eds", eds(5))
        self.assertEqual(self.match(), ("mine/five.eds", "exact"))

    def test_an_overlay_wins_over_its_eds_and_doubt_is_refused(self):
        self.file("mine/a.eds", eds(5))
        overlay = description("", var("speed", "obj_2000_00", '<limits><maxval val="20"/></limits>'), imports=["a.eds"],
                              identity="")
        self.file("mine/plant.xml", overlay)
        self.assertIn("outside the range", self.auto("write", "speed=21", status=1).stderr)
        self.file("mine/plant.xml", overlay.replace("</AIP>", ""))
        self.assertIn("a broken file", self.auto("write", "speed=21", status=1).stderr)
        self.file("mine/plant.xml", eds(5))
        self.assertIn("two candidates", self.auto("write", "speed=21", status=1).stderr)


class Wire(Case):
    def test_all_nodes_are_asked_before_any_answers(self):
        adapter = Line(self)
        process = self.start("scan", "--bus", adapter.bus, "--timeout", 2000)
        self.assertEqual([adapter.frame() for _ in range(127)],
                         [f"{0x600 + node:X}#4000100000000000" for node in range(1, 128)])
        adapter.write(text("585#4300100092010200"))
        for sub in "1234":
            self.assertEqual(adapter.frame(), f"605#4018100{sub}00000000")
            adapter.write(text(f"585#8018100{sub}00000206"))
        self.assertEqual(adapter.frame(), "605#4008100000000000")
        adapter.write(text("585#4B08100041E40000"))
        self.assertIn("node 5   Aä, type 0x20192\n", process.communicate(timeout=60)[0])

    def test_auto_does_not_take_a_lost_revision_for_none(self):
        self.file("mine/six.eds", eds(6))
        for name, answer, taken in (("absent", "581#8018100311000906", True), ("lost", None, False),
                                    ("out of memory", "581#8018100305000405", False)):
            with self.subTest(name):
                adapter = Line(self)
                process = self.start("write", "auto", "speed=5", "--bus", adapter.bus, "--timeout", 500,
                                     stderr=subprocess.PIPE, env={**os.environ, "DRIVEKIT_PATH": "mine"})
                script = ["581#4300100092010000", "581#4318100177000000", "581#4318100202000000", answer]
                for frame in script + (["581#8018100411000906", "581#8008100000000206"] if answer else []):
                    adapter.frame()
                    if frame:
                        adapter.write(text(frame))
                if taken:
                    self.assertEqual(adapter.frame(), "601#2B00200005000000")
                    adapter.write(text("581#6000200000000000"))
                self.assertIn("revision not compared" if taken else "did not tell its product and revision",
                              process.communicate(timeout=60)[1])
                self.assertEqual(process.returncode, 0 if taken else 1)

    def test_an_empty_bus_is_a_failure(self):
        self.assertIn("none of 127", self.drivekit("scan", "--bus", Line(self).bus, "--timeout", 20, status=3).stderr)
