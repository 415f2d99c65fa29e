"""`gen html`, judged from the page's markup: what a reader without JavaScript gets."""
import xml.etree.ElementTree as ElementTree
from html.parser import HTMLParser
from xml.sax.saxutils import escape, quoteattr

from harness import FIXTURES, ROOT, SHARED, Case, description, item, needs_shared, var

INVERTER = ROOT / "docs" / "examples" / "inverter.xml"
COMPLETE = FIXTURES / "complete" / "complete.xml"
AWKWARD = "\"a\" 'b' */ </script><script>alert(1)</script> ]]> <!-- &amp; &{x} Größe"


class Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.builder = ElementTree.TreeBuilder()
        self.depth = 0

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, {name: value or "" for name, value in attributes})
        self.depth += 1
        if tag in ("meta", "input"):
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        self.builder.end(tag)
        self.depth -= 1

    def handle_data(self, data):
        if self.depth:
            self.builder.data(data)


def shown(element):
    if "hidden" in element.attrib:
        return ""
    inner = "".join(shown(child) + (child.tail or "") for child in element)
    return ((element.text or "") + inner).replace("\xa0", " ")


def article(page, name):
    found, = page.findall(f".//article[@id='p-{name}']")
    return found


def facts(element):
    return {shown(fact[0]): shown(fact[1]) for fact in element.find("dl")}


def rows(element):
    return [[shown(cell) for cell in row] for row in element.iter("tr")]


def menu(name, *entries):
    body = "".join(f'<m_entry kind="{kind}" ref="{ref}"/>' for kind, ref in entries)
    return f'<menu uniqueID="{name}"><label xml:lang="en">{name}</label>{body}</menu>'


class Manual(Case):
    def page(self, path, *arguments):
        parser = Parser()
        parser.feed(self.drivekit("gen", "html", path, *arguments).stdout)
        page = parser.builder.close()
        ids = [element.get("id") for element in page.iterfind(".//*[@id]")]
        self.assertEqual(len(ids), len(set(ids)))
        targets = {link.get("href")[1:] for link in page.iter("a") if link.get("href").startswith("#")}
        self.assertEqual(targets - set(ids), set())
        return page

    def made(self, *parts):
        return self.page(self.file("made.xml", description(*parts)))

    def test_identity_menus_and_tables(self):
        page = self.page(INVERTER)
        self.assertEqual(page.findtext("head/title"), "EX100 – Parameter manual")
        self.assertEqual(facts(page.find(".//header"))["Manufacturer"], "Example Drives")
        self.assertEqual([shown(link) for link in page.find(".//nav").iter("a")], ["1 Drive", "1.1 Motor"])
        self.assertEqual(facts(article(page, "speed_setpoint")),
                         {"Data type": "integer16", "Access": "Read, write", "Range": "-3000 … 3000 rpm"})
        self.assertEqual(facts(article(page, "current_limit"))["Range"], "Calculated in operation")
        self.assertEqual(facts(article(page, "heatsink"))["Range"], "-40 … 215 °C")
        self.assertEqual(rows(article(page, "status")), [["Bit", "Mask", "Meaning"], ["0", "0x0001", "ready"],
                                                         ["2", "0x0004", "enabled"], ["3", "0x0008", "fault"]])

    def test_every_kind_of_fact(self):
        page = self.page(COMPLETE)
        ramp = facts(article(page, "ramp"))
        for term, value in {"Raw range": "10 … 5000", "Raw step": "5", "Default": "2 s", "Scale": "raw × 0.01",
                            "Modbus": "holding:19", "Parameter sets": "1, 3", "Visible up to level": "2"}.items():
            self.assertEqual(ramp[term], value)
        self.assertEqual(facts(article(page, "mode"))["Default"], "3 (speed)")
        self.assertEqual(facts(article(page, "flags"))["Default"], "256 (0x100)")
        self.assertEqual(facts(article(page, "p_spare"))["Access"], "No access")
        self.assertEqual(facts(article(page, "flags_brake"))["Position"], "Byte 1, Bit 0")
        self.assertEqual(shown(article(page, "flags_brake")[0]), "0x2001,0")
        self.assertEqual(facts(article(page, "gap"))["Unit"], "Given by Unit of the gap")

    def test_numbers_are_exact_and_the_narrower_limit_holds(self):
        span = "<range><minVal>{}</minVal><maxVal>{}</maxVal><default>{}</default></range>".format
        page = self.made(
            item("big", "0x2000", "unsigned64", body=span(2**53 + 1, 2**64 - 2, 2**63 + 1))
            + item("a", "0x2001", body=span(3, 70, 7)) + item("b", "0x2002", body=span(0, 100, 5))
            + item("cob", "0x2003", "unsigned32", body="<edit>$NODEID+0x180</edit>")
            + item("map", "0x1600,1", "unsigned32", body="<edit>0xF0410010</edit>"),
            var("tenths", "a", "<unit>A</unit><scalingFactor>0.1</scalingFactor>")
            + var("narrow", "b", '<limits><minval val="2"/><maxval val="500"/></limits>'))
        self.assertEqual(facts(article(page, "big"))["Range"], "9007199254740993 … 18446744073709551614")
        self.assertEqual(facts(article(page, "big"))["Default"], "9223372036854775809")
        self.assertEqual(facts(article(page, "tenths"))["Range"], "0.3 … 7 A")
        self.assertEqual(facts(article(page, "tenths"))["Default"], "0.7 A")
        self.assertEqual(facts(article(page, "narrow"))["Range"], "2 … 100")
        self.assertEqual(facts(article(page, "map"))["Default"], "4030791696 (0xF0410010)")
        self.assertEqual(facts(article(page, "cob"))["Default"], "$NODEID+0x180")

    def test_mask_of_the_top_bit(self):
        page = self.made(item("a", "0x2000", "unsigned64"),
                         var("v", "a", '<type t="VT_R8" enum="bit_enumerated" enum_ref="e"/>'),
                         '<varEnumList><enum name="e"><enumEntry value="63"><label>top</label></enumEntry></enum>'
                         "</varEnumList>")
        self.assertEqual(rows(article(page, "v"))[1], ["63", "0x8000000000000000", "top"])

    def test_languages(self):
        page = self.page(INVERTER, "--lang", "de-CH")
        self.assertEqual(shown(article(page, "heatsink")[1]), "Kühlkörpertemperatur")
        self.assertEqual(facts(article(page, "heatsink"))["Zugriff"], "Nur Lesen")
        self.assertEqual([option.text for option in page.iterfind(".//option[@selected]")], ["Deutsch"])
        self.assertEqual(shown(article(self.page(INVERTER, "--lang", "fr"), "status")[1]), "Status word")
        self.assertIsNone(self.made(item("a", "0x2000"), var("v", "a")).find(".//select"))

    def test_own_words_exist_in_every_language(self):
        english, german = ElementTree.parse(ROOT / "xslt" / "html-words.xml").findall("words")
        self.assertEqual([word.tag for word in english], [word.tag for word in german])

    def test_texts_stay_text(self):
        text = escape(AWKWARD)
        page = self.made(item("a", "0x2000"),
                         f'<var name="v" varTemplate="t"><label>{text}</label><uses ref="a"/><unit>{text}</unit>'
                         f"<help>{text}</help></var>",
                         f'<menuList><menu uniqueID="m"><label>{text}</label><m_entry kind="var" ref="v"/></menu>'
                         "</menuList>")
        self.assertEqual(shown(article(page, "v")).count(AWKWARD), 3)
        self.assertEqual(shown(page.find(".//nav//a")), "1 " + AWKWARD)
        self.assertEqual(len(page.findall(".//script")), 1)
        self.assertNotIn("alert", page.findtext(".//script"))
        self.assertEqual(page.findall(".//*[@src]") + page.findall(".//link"), [])

    def test_only_web_and_relative_help_files_are_links(self):
        urls = {"https://example.com/a": True, "doc/a.pdf": True, "javascript:alert(1)": False,
                " JavaScript:alert(1)": False, "data:text/html,x": False, "//example.com/a": False,
                "\\\\example.com\\a": False}
        files = "".join(f'<helpFile xml:lang="en" helpFileID="h{i}"><file href={quoteattr(url)}/></helpFile>'
                        for i, url in enumerate(urls))
        page = self.made(item("a", "0x2000"),
                         "".join(var(f"v{i}", "a", f'<helpFileRef helpFileID="h{i}"/>') for i in range(len(urls))),
                         f"<helpFileList>{files}</helpFileList>")
        for i, (url, live) in enumerate(urls.items()):
            note = article(page, f"v{i}").find("p")
            self.assertIn(url.strip(), shown(note))
            self.assertEqual([link.get("href") for link in note.iter("a")], [url] * live)

    def test_what_is_shared_is_printed_once(self):
        """Written out in full, these menus would hold the variable 2^15 times."""
        menus = "".join(menu(f"m{i}", ("menu", f"l{i}"), ("menu", f"r{i}")) + menu(f"l{i}", ("menu", f"m{i + 1}"))
                        + menu(f"r{i}", ("menu", f"m{i + 1}"), ("var", "v")) for i in range(15))
        entries = "".join(f'<enumEntry value="{i}"><label>e{i}</label></enumEntry>' for i in range(40))
        listed = '<type t="VT_I4" enum="enumerated" enum_ref="e"/>'
        page = self.made(item("a", "0x2000"), var("v", "a", listed) + var("w", "a", listed),
                         f'<varEnumList><enum name="e">{entries}</enum></varEnumList>'
                         f'<menuList>{menus}{menu("m15", ("var", "v"))}</menuList>')
        self.assertEqual([len(page.findall(f".//{tag}")) for tag in ("article", "section", "table")], [2, 47, 1])
        self.assertEqual(facts(article(page, "w"))["Values"], "As for v")
        self.assertIsNotNone(page.find(".//section[@id='others']//article[@id='p-w']"))

    def test_what_is_left_out_is_reported(self):
        self.assertIn("code of methods", self.drivekit("gen", "html", INVERTER).stderr)

    def test_a_copy_of_the_stylesheet_in_any_folder_gives_the_same_page(self):
        for path in ROOT.glob("xslt/html*"):
            self.file(f"meine Entwürfe/{path.name}", path.read_bytes())
        fixed = {"SOURCE_DATE_EPOCH": "0"}
        copy = self.drivekit("gen", "--xslt", "meine Entwürfe/html.xsl", INVERTER, env=fixed).stdout
        self.assertIn("@media print", copy)
        self.assertEqual(copy, self.drivekit("gen", "html", INVERTER, env=fixed).stdout)

    @needs_shared
    def test_vendor_files_keep_every_variable(self):
        for name in ("canopen/maxon-epos4-24-1.eds", "fdcml3/axiocontrol/AXL F IMPULSE2 XC 1H.fdcml"):
            path = SHARED / "corpus" / name
            with self.subTest(name):
                self.assertEqual({entry.get("id")[2:] for entry in self.page(path).iter("article")},
                                 set(self.variables(path)))
