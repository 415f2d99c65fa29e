"""A file saved another ordinary way gives the same dictionary."""
from harness import Case, description, item, var

XML = description(item("p", "0x2000"), var("v", "p", "<unit>°C €</unit><help>Größe\nzwei</help>"
                                                     "<scalingFactor>0.1</scalingFactor>"))
EDS = "[DeviceInfo]\nVendorName=Müller €\n[2000]\nParameterName=Größe\nDataType=8\nAccessType=rw\nDefaultValue=1.5\n"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def forms(text):
    yield "mark", text.encode("utf-8-sig")
    yield "CR LF", text.replace("\n", "\r\n").encode()
    yield "CR", text.replace("\n", "\r").encode()
    yield "Ctrl-Z", text.encode() + b"\x1a"
    yield "empty first line", b"\n" + text.encode()
    yield "Windows-1252", text.encode("cp1252")
    for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        yield encoding, text.replace("UTF-8", "UTF-16").encode(encoding)
        yield encoding + " with a mark", ("﻿" + text.replace("\n", "\r\n")).encode(encoding)


def xml_forms():
    yield from forms(XML)
    yield "undeclared Windows-1252", XML.replace(DECLARATION, "").encode("cp1252")
    yield "stale declaration", XML.replace("UTF-8", "ISO-8859-1").encode()
    for encoding in ("windows-1252", "ISO-8859-15"):
        yield encoding, XML.replace("UTF-8", encoding).encode(encoding)
    yield "absent DTD", XML.replace("<AIP>", '<!DOCTYPE AIP SYSTEM "C:\\dtd\\fdcml.dtd"><AIP>').encode()
    yield "DTD by entity", XML.replace("<AIP>", '<!DOCTYPE AIP [<!ENTITY % dtd SYSTEM "a.dtd"> %dtd;]><AIP>').encode()
    yield "name space", XML.replace("<AIP>", '<AIP xmlns="urn:x" xmlns:xsi="urn:y" xsi:schemaLocation="z">').encode()
    yield "letter case", XML.replace("integer16", " INTEGER16 ").replace('"RW"', '"rw"').replace("0x", "0X").encode()


class SavedForms(Case):
    def compiled(self, content, **environment):
        self.drivekit("compile", self.file("a folder/drive.txt", content), "-o", "out.dkd", env=environment)
        return (self.folder / "out.dkd").read_bytes()

    def test_each_form_gives_the_same_bytes(self):
        for clean, variants in ((XML, xml_forms()), (EDS, forms(EDS))):
            expected = self.compiled(clean)
            self.assertIn("Größe".encode(), expected)
            self.assertEqual(self.compiled(clean, LC_ALL="tr_TR.ISO-8859-9"), expected)
            for name, content in variants:
                with self.subTest(name):
                    self.assertEqual(self.compiled(content), expected)

    def test_a_guess_is_said_with_its_place(self):
        [finding] = self.json("check", self.file("a.xml", XML.replace("\n", "\r\n").encode("cp1252")))
        self.assertEqual(finding["rule"], "guessed-encoding")
        self.assertEqual(XML.splitlines()[finding["line"] - 1][finding["column"] - 1], "°")

    def test_a_cut_file_names_the_cause(self):
        self.assertIn("UTF-16", self.drivekit("check", self.file("a.xml", XML.encode("utf-16")[:-1]), status=1).stderr)
