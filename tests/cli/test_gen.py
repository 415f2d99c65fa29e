"""The gen command, the resolved description, and users' stylesheets."""
import re
import socket
import subprocess
import xml.etree.ElementTree as ET

from harness import FIXTURES, ROOT, SHARED, Case, description, item, needs_shared

COMPLETE = FIXTURES / "complete/complete.xml"
FORMATS = ("c", "eds", "dcf", "devicenet-eds", "xdd", "fdcml", "html", "nodeset", "lua")


def stylesheet(body, top=""):
    return ('<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dk="urn:drivekit" '
            f'xmlns:exsl="http://exslt.org/common" extension-element-prefixes="exsl">{top}<xsl:output method="text"/>'
            f'<xsl:template match="/">{body}</xsl:template></xsl:stylesheet>')


class Command(Case):
    def test_output_depends_only_on_the_dictionary_and_the_date(self):
        self.drivekit("compile", COMPLETE, "-o", "other.dkd")
        for name in FORMATS:
            with self.subTest(name):
                first = self.drivekit("gen", name, COMPLETE, env={"SOURCE_DATE_EPOCH": "86400", "TZ": "UTC+9"})
                self.drivekit("gen", name, "other.dkd", "-o", "out", env={"SOURCE_DATE_EPOCH": "86400", "TZ": "UTC-9"})
                self.assertEqual((self.folder / "out").read_text(), first.stdout)
                self.assertNotIn(str(ROOT), first.stdout)

    def test_mistakes(self):
        self.assertIn("'nodeset'", self.drivekit("gen", "nodset", COMPLETE, status=2).stderr)
        self.drivekit("gen", "eds", COMPLETE, "--embed", status=2)
        self.drivekit("gen", "eds", COMPLETE, env={"SOURCE_DATE_EPOCH": "today"}, status=2)


class Resolved(Case):
    def round_trip(self, paths):
        """Returns the kinds of loss that were noted."""
        outputs, losses = [], set()
        for number, path in enumerate(paths):
            outputs.append(self.folder / f"{number}.xml")
            notes = self.drivekit("gen", "fdcml", path, "-o", outputs[-1]).stderr
            losses |= set(re.findall(r"note: (.*?)(?: \(|\n)", notes))
            self.assertEqual(self.json("diff", path, outputs[-1], status=None), [], path)
        done = subprocess.run(["xmllint", "--noout", "--schema", ROOT / "schemas/drivecom.xsd", *outputs],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        return losses

    def test_a_description_keeps_everything(self):
        self.assertEqual(self.round_trip([COMPLETE]), set())
        self.assertEqual(self.json("check", "0.xml"), [])

        def essence(path):
            dump = self.json("dump", path, "--lang", "de")
            for variable in dump["variables"]:
                for key in ("template", "implicit", "type"):
                    del variable[key]
                (variable["item"] or {}).pop("id", None)
            return [dump[key] for key in ("identity", "containers", "components", "menus", "variables")]
        self.assertEqual(essence("0.xml"), essence(COMPLETE))

    def test_labels_stay_text(self):
        label = "\"'*/ <script>]]> &amp; Größe"
        path = self.file("a.eds",
                         f"[2000]\nParameterName={label}\x01!\nDataType=9\nAccessType=ro\nDefaultValue={label}\n")
        self.assertEqual(self.round_trip([path]), {"control characters, which XML forbids, became U+FFFD"})
        self.assertEqual(ET.parse(self.folder / "0.xml").find(".//var/label").text, label + "�!")

    @needs_shared
    def test_the_canopen_corpus_comes_back_the_same(self):
        self.assertLessEqual(self.round_trip(sorted((SHARED / "corpus/canopen").iterdir())),
                             {"objects without entries, such as type definitions, are left out"})

    @needs_shared
    def test_the_other_corpora_come_back_the_same(self):
        self.round_trip([*(SHARED / "corpus/odva").iterdir(), *sorted(SHARED.glob("corpus/fdcml3/**/*.fdcml"))[::4]])


class Stylesheets(Case):
    def run_sheet(self, text, status=0):
        return self.drivekit("gen", "--xslt", self.file("own.xsl", text), COMPLETE, status=status)

    def test_the_manuals_example(self):
        example = re.search(r"```xml\n(.*?)```", (ROOT / "docs/gen.md").read_text(), re.S)[1]
        self.assertIn("\nramp 50 s\n", self.run_sheet(example).stdout)

    def test_it_finds_its_own_files_in_any_folder(self):
        self.file("a b ü/word.txt", "found")
        self.file("a b ü/inner.xsl",
                  stylesheet("&word;").replace("<", '<!DOCTYPE x [<!ENTITY word SYSTEM "word.txt">]><', 1))
        self.file("a b ü/own.xsl", stylesheet("<xsl:apply-imports/>", '<xsl:import href="inner.xsl"/>'))
        for name in ("own", "inner"):
            self.assertEqual(self.drivekit("gen", "--xslt", f"a b ü/{name}.xsl", COMPLETE).stdout, "found")

    def test_it_cannot_write_files(self):
        done = self.run_sheet(stylesheet('<exsl:document href="made.txt" method="text">x</exsl:document>'), status=1)
        self.assertIn("refused", done.stderr)
        self.assertFalse((self.folder / "made.txt").exists())

    def test_it_cannot_reach_a_network(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            url = f"http://127.0.0.1:{server.getsockname()[1]}/a.xml"
            self.run_sheet(stylesheet(f"<xsl:value-of select=\"document('{url}')\"/>"), status=1)
            self.run_sheet(stylesheet("", f'<xsl:import href="{url}"/>'), status=1)
            self.file("inner.xsl", f'<!DOCTYPE x SYSTEM "{url}">' + stylesheet(""))
            self.run_sheet(stylesheet("", '<xsl:import href="inner.xsl"/>'), status=None)
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)

    def test_a_fault_names_its_line_and_keeps_the_output(self):
        output = self.file("out", "old")
        self.file("own.xsl", stylesheet('\n\n<xsl:value-of select="1 +"/>'))
        done = self.drivekit("gen", "--xslt", "own.xsl", self.file("a.xml", description(item("p", "1"))), "-o", output,
                             status=1)
        self.assertIn("line 3", done.stderr)
        self.assertEqual(output.read_text(), "old")
