"""Input at and past the limits of docs/limits.md, with 1 GiB of address space and a cap on processor time."""
import os
import resource
import subprocess
import unittest

from eds_case import HEADER, entry, section
from harness import DRIVEKIT, FIXTURES, Case, description, item, var
from mishap_case import SANITIZED

MIB = 1 << 20
# The root's name and a small file, in each XML format.
XML_FORMATS = {
    "a.xml": ("AIP", description(item("p", "0x2000")).split("\n", 1)[1]),
    "a.xdd": ("ISO15745ProfileContainer",
              "<ISO15745ProfileContainer><ISO15745Profile><ProfileBody><ApplicationLayers><CANopenObjectList>"
              '<CANopenObject index="2000" name="A" objectType="7" dataType="0003" accessType="rw"/>'
              "</CANopenObjectList></ApplicationLayers></ProfileBody></ISO15745Profile></ISO15745ProfileContainer>"),
    "a.fdcml": ("FDCML", (FIXTURES / "rules" / "fdcml-two-defaults.fdcml").read_text().split("?>", 1)[1]),
}
ODVA = '[File]\nDescText = "A";\n[Device]\nVendCode = 1; ProdName = "{}";\n[Params]\n'


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (120 if SANITIZED else 20,) * 2)
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def menus(count, uses=1):
    """Each holds the next one, `uses` times."""
    inner = ['<m_entry kind="menu" ref="m%d"/>' % (n + 1) * uses for n in range(count - 1)]
    listed = "".join(f'<menu uniqueID="m{n}"><label xml:lang="en">M</label>{entries}</menu>'
                     for n, entries in enumerate(inner + ['<m_entry kind="var" ref="x"/>']))
    return description(item("p", "0x2000"), var("x", "p"), f"<menuList>{listed}</menuList>")


def arrays(count, **keys):
    return HEADER + "".join(entry(f"{0x2000 + n:04X}", ObjectType=8, CompactSubObj=254, **keys) for n in range(count))


class Capped(Case):
    def capped(self, *arguments):
        return subprocess.run([DRIVEKIT, *map(str, arguments)], cwd=self.folder, stdin=subprocess.DEVNULL, timeout=600,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8", preexec_fn=cap)

    def refused(self, pattern, *arguments):
        done = self.capped(*arguments)
        self.assertEqual(done.returncode, 1, done.stderr[-500:])
        self.assertTrue(pattern in done.stderr, f"no '{pattern}' in: {done.stderr[-500:]}")

    def past(self, pattern, name, content):
        self.refused(pattern, "compile", self.file(name, content), "-o", "refused.dkd")
        self.assertFalse((self.folder / "refused.dkd").exists())

    def within(self, name, content):
        done = self.capped("compile", self.file(name, content), "-o", "out.dkd")
        self.assertEqual(done.returncode, 0, done.stderr[-500:])

    def edge(self, name, make, limit, words):
        with self.subTest(name=name, limit=words):
            self.within(name, make(limit))
            self.past(f"over the limit of {limit} {words}", name, make(limit + 1))


class Descriptions(Capped):
    @unittest.skipIf(SANITIZED, "sanitizers need more than 1 GiB of address space, so the limits are tried uncapped")
    def test_the_cap_holds(self):
        self.file("s.lua", "print(#string.rep('x', 1 << 30))")
        self.refused("memory", "run", self.file("a.xml", menus(1)), "s.lua", "--bus", "sim")

    def in_each_xml_format(self, check):
        """Calls `check` with a file's name, and a function that puts text at the end of the root and a DTD before."""
        for name, (root, text) in XML_FORMATS.items():
            def make(inner, entities="", root=root, text=text):
                head = f"<!DOCTYPE {root} [{entities}]>" if entities else ""
                return head + text.replace(f"</{root}>", f"{inner}</{root}>")
            with self.subTest(name):
                check(name, make)

    def test_nested_elements(self):
        def check(name, make):
            self.edge(name, lambda depth: make("<z>" * (depth - 1) + "</z>" * (depth - 1)), 100, "nested elements")
            self.past("100 nested elements", name, make("<z>" * 1000000))
        self.in_each_xml_format(check)

    def test_attributes(self):
        def check(name, make):
            def element(count):
                return make("<z " + " ".join(f'a{n}=""' for n in range(count)) + "/>")
            self.edge(name, element, 1000, "attributes")
            self.past("1000 attributes", name, element(200000))
        self.in_each_xml_format(check)

    def test_entity_expansion(self):
        laughs = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
        nothing = laughs.replace('"ha"', '""')
        wide = f'<!ENTITY e "{"x" * 100000}">'

        def check(name, make):
            for inner, entities in (("<z>&e12;</z>", laughs), ('<z a="&e12;"/>', laughs), ("<z>&e12;</z>", nothing),
                                    ("<z>&e;</z>" * 20000, wide), ('<z a="&e;"/>' * 20000, wide),
                                    ("<z>&a;</z>", '<!ENTITY a "&b;"><!ENTITY b "&a;">')):
                with self.subTest(inner[:20]):
                    self.past("entit", name, make(inner, entities))
        self.in_each_xml_format(check)

    def test_long_texts(self):
        self.in_each_xml_format(
            lambda name, make: self.edge(name, lambda size: make(f'<z a="{"x" * size}"/>'), MIB, "bytes in one text"))
        self.edge("b.xml", lambda size: menus(1).replace(">M<", f">{'x' * size}<"), MIB, "bytes in one text")
        self.edge("odva.eds", lambda size: ODVA.format("x" * size), MIB, "bytes in one text")

    def test_file_size(self):
        self.file("a.xml", menus(1))
        for name in ("big.xml", "big.eds", "big.dkd", "big.dcf", "big.txt"):
            os.truncate(self.file(name, ""), 256 * MIB + 1)
            self.refused("limit of 256 MiB", "list", name)
            self.refused("limit of 256 MiB", "restore", "a.xml", name, "--bus", "sim")
        self.past("limit of 256 MiB", "a.xml", description(imports=["big.xml"]))
        self.refused("limit of 256 MiB", "check", "/dev/zero")

    def test_nested_imports(self):
        def chain(depth):
            for n in range(1, depth + 1):
                self.file(f"{n}.xml", description(imports=[f"{n + 1}.xml"] if n < depth else []))
            return description(imports=["1.xml"])
        self.edge("a.xml", chain, 32, "nested imports")

    def test_files(self):
        names = [self.file(f"{n}.xml", description()).name for n in range(1000)]
        self.edge("a.xml", lambda count: description(imports=names[:count - 1]), 1000, "files")

    def test_a_file_that_is_imported_a_billion_ways_is_read_once(self):
        for n in range(30):
            for side in "ab":
                self.file(f"{side}{n}.xml", description(imports=[f"a{n + 1}.xml", f"./b{n + 1}.xml"] if n < 29 else []))
        self.within("a.xml", description(imports=["a0.xml", "b0.xml"]))

    def test_menus(self):
        self.edge("a.xml", menus, 32, "nested menus")
        self.past("32 nested menus", "a.xml", menus(50000))
        self.within("a.xml", menus(20, uses=2))
        self.past("2000000 lines in the unfolded menus", "a.xml", menus(21, uses=2))
        self.past("2000000 lines in the unfolded menus", "a.xml", menus(32, uses=100))

    def test_languages_and_variables_at_one_address(self):
        def labelled(count):
            labels = "".join(f'<label xml:lang="x-{n}">L</label>' for n in range(count))
            return description(item("p", "0x2000", body=labels))
        self.edge("a.xml", labelled, 100, "languages of one text")
        self.edge("a.xml", lambda count: description(item("p", "0x2000"),
                                                     "".join(var(f"x{n}", "p") for n in range(count))),
                  256, "variables at one address")

    def test_compact_arrays_that_multiply(self):
        self.within("a.eds", arrays(100))
        self.past("over the limit of 1000000", "a.eds", arrays(30000))

    def test_a_long_text_that_every_element_repeats(self):
        long = "x" * 500000
        self.within("a.eds", arrays(20, ParameterName=long))
        for keys in ({"data_type": 9, "DefaultValue": long}, {"Unit": long}, {"Description": long}):
            with self.subTest(list(keys)):
                self.within("a.eds", arrays(1, **keys))
                self.past("512 MiB of text", "a.eds", arrays(20, **keys))

    def test_a_template_that_multiplies(self):
        def users(count):
            text = description("".join(item(f"p{n}", hex(0x2000 + n)) for n in range(count)),
                               "".join(var(f"x{n}", f"p{n}") for n in range(count)))
            return text.replace("</varTemplate>", f'<help xml:lang="en">{"x" * MIB}</help></varTemplate>')
        self.within("a.xml", users(511))
        self.assertLess((self.folder / "out.dkd").stat().st_size, 2 * MIB)
        for count in (512, 5000):
            self.past("512 MiB of text", "a.xml", users(count))

    def test_an_enum_that_multiplies(self):
        def users(count):
            entries = "".join(f'<enumEntry value="{n}"><label xml:lang="en">{n:030}</label></enumEntry>'
                              for n in range(4096))
            text = description("".join(item(f"p{n}", hex(0x2000 + n)) for n in range(count)),
                               "".join(var(f"x{n}", f"p{n}") for n in range(count)),
                               f'<varEnumList><enum name="e">{entries}</enum></varEnumList>')
            return text.replace('t="VT_R8"', 't="VT_I2" enum="enumerated" enum_ref="e"')
        self.within("a.xml", users(2040))
        self.past("512 MiB of text", "a.xml", users(2049))

    def test_a_flood_of_findings(self):
        self.past("500000 errors and warnings", "a.eds", HEADER + section("2000") + "?\n" * 600000)


class Methods(Capped):
    def stopped(self, source, words):
        method = f'<methodList><method uniqueID="m" lang="LUA"><![CDATA[{source}]]></method></methodList>'
        self.file("a.xml", description(item("p", "0x2000"), var("x", "p", '<preWriteFunc ref="m"/>'), method))
        done = self.capped("write", "a.xml", "x=1", "--bus", "sim", "--trace")
        self.assertEqual(done.returncode, 1, done.stderr[-500:])
        self.assertIn(words, done.stderr[-500:])
        self.assertNotIn("node 1 write", done.stderr)

    def test_a_loop_inside_pcall(self):
        self.stopped("while true do pcall(function() while true do end end) end", "time limit of 1000 ms")

    def test_allocation(self):
        for source in ("local t = {} while true do pcall(function() t[#t + 1] = ('x'):rep(1000) .. #t end) end",
                       "local s = 'x' while true do s = s .. s end", "pcall(string.rep, 'x', 1 << 30) return 1"):
            with self.subTest(source):
                self.stopped(source, "16 MB")

    def test_recursion(self):
        self.stopped("local function f() return 1 + f() end pcall(f) return 1", "160")
        self.stopped("drive:write('x', 1)", "8")

    def test_a_pathological_pattern(self):
        self.stopped("pcall(string.find, ('a'):rep(100), ('a*'):rep(20) .. 'b') return 1", "pattern")

    def test_endless_accesses(self):
        self.stopped("while true do pcall(drive.read, drive, 'x') end", "1000")
