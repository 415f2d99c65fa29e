"""The FDCML 3 reader, on small files of our own."""
from harness import Case


def document(templates="", paras="", presented="", menus="", process="", head=""):
    return ('<FDCML xmlns="http://www.FDCML.org/3/1.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
            'xmlns:xlink="http://www.w3.org/1999/xlink">'
            f"<ProfileBody>{head}<DeviceIdentity><Vendor><Label>Acme</Label></Vendor>"
            '<IdObj type="PN:VendorID"><Label>0xB0</Label></IdObj></DeviceIdentity>'
            + body(templates, paras, presented, menus, process) + "</ProfileBody></FDCML>")


def body(templates="", paras="", presented="", menus="", process=""):
    return (f'<DeviceManager><DTTList>{templates}</DTTList><Slot><Layer7 type="Bus"><PDList>{process}</PDList>'
            f"<ParaList>{paras}</ParaList></Layer7></Slot></DeviceManager><DeviceFunction><StdFuncPresentation>"
            f"<MList>{menus}</MList><PList>{presented}</PList></StdFuncPresentation></DeviceFunction>")


def plain(kind, value="", access="RW"):
    return f'<Elementary access="{access}"><{kind}>{value}</{kind.split()[0]}></Elementary>'


def subrange(kind, **values):
    return ('<Subrange access="RW" uom="ms">'
            + "".join(f"<{key}><{kind}>{value}</{kind}></{key}>" for key, value in values.items()) + "</Subrange>")


def para(name, kind, path="0x80#1", members="", family="AXLF:Param"):
    return f'<Para uID="{name}" type="{family}">{kind}<LocalPath>{path}</LocalPath>{members}</Para>'


def shown(name, target, kind=""):
    return f'<P uID="{name}">{kind}<ParaRef rUID="{target}"/></P>'


def use(name):
    return f'<DTTRef rUID="{name}"/>'


class Fdcml3(Case):
    def read(self, **parts):
        return self.variables(self.file("d.fdcml", document(**parts)))

    def rules(self):
        return sorted(finding["rule"] for finding in self.json("check", "d.fdcml"))

    def test_notations(self):
        cases = [("WORD", "0010", 16), ("Unsigned16", "0010", 10), ('BitstringX bits="4"', "0010", 2),
                 ('BitstringX bits="8"', "00000010", 2), ("Bitstring8", "10", 16), ("DINT", "-120", -120),
                 ("LWORD", "F" * 16, 2**64 - 1), ("Bit", "true", 1), ("StringASCII", "0010", "0010"),
                 ('WORD xsi:nil="true"', "", None), ("String", 'xPath="a"', None)]
        found = self.read(paras="".join(para(f"v{i}", plain(kind, text), f"0x80#{i}")
                                        for i, (kind, text, _) in enumerate(cases)))
        self.assertEqual([found[f"v{i}"]["default"] for i in range(len(cases))], [case[2] for case in cases])
        self.assertEqual(self.rules(), [])
        self.assertEqual(self.json("dump", "d.fdcml")["identity"]["vendor_id"], "176")

    def test_a_word_shown_as_signed_is_signed(self):
        level = self.read(paras=para("a", plain("WORD", "FFFE")),
                          presented=shown("level", "a", subrange("Signed16", Min=-10, Max=20, Step=2)))["level"]
        self.assertEqual([level[key] for key in ("wire_type", "min", "max", "default", "unit")],
                         ["integer16", -10, 20, -2, "ms"])
        self.assertEqual((level["item"]["step"], level["item"]["min"]), (2, -10))

    def test_paths(self):
        paths = {"a": ("0x80", "AXLF:Param", 128), "b": ("142", "Other", None), "c": ("Fan.Speed", "Other", None),
                 "d": ("holding:1", "Other", None), "e": ("0x41#2", "Other", 65)}
        found = self.read(paras="".join(para(name, plain("BYTE"), path, family=family)
                                        for name, (path, family, _) in paths.items()),
                          process=f'<PD uID="out">{plain("Bit", access="W")}<LocalPath>1.2</LocalPath></PD>')
        self.assertEqual([found[name]["index"] for name in paths], [path[2] for path in paths.values()])
        self.assertEqual(found["out"]["item"]["flags"], ["process_output"])
        self.assertEqual(self.rules(), [])

    def test_members_lie_in_a_big_endian_parent(self):
        record = ('<Struct uID="record" access="RW"><WORD/><Offset byte="0"/>' + use("three") + '<Offset byte="4"/>'
                  '</Struct><Array uID="three" uBound="2"><WORD/></Array>')
        members = para("inner", plain("WORD"), "8.0") + para("outer", plain("WORD"), "9.0")
        found = self.read(templates=record, paras=para("whole", use("record"), members=members))
        self.assertEqual((found["whole"]["item"]["bits"], found["whole"]["item"]["flags"]), (80, ["big_endian"]))
        self.assertEqual(found["inner"]["item"]["parent"], "whole")
        self.assertEqual(self.rules(), ["fdcml-member-place"])

    def test_a_member_is_written_high_byte_first(self):
        members = para("inner", plain("Unsigned16"), "1.0")
        self.read(paras=para("whole", plain("Octetstring4", "AA0000BB"), "0x2000#1", members))
        done = self.drivekit("write", "d.fdcml", "inner=0x1234", "--bus", "sim", "--trace")
        self.assertIn("601#23002001AA1234BB", done.stderr)

    def test_slips_are_warnings(self):
        cases = {"unreadable-value": dict(paras=para("a", plain("WORD", "12G"))),
                 "unfitting-value": dict(paras=para("a", plain("BYTE", "100"))),
                 "inverted-range": dict(paras=para("a", subrange("INT", Min=2, Max=1))),
                 "entry-access": dict(paras=para("a", plain("BYTE", access="X"))),
                 "fdcml-dangling-reference": dict(presented=shown("p", "gone", plain("BYTE"))),
                 "fdcml-presentation": dict(paras=para("a", subrange("INT", Min=1, Max=2)),
                                            presented=shown("p", "a", subrange("INT", Min=3, Max=4))),
                 "fdcml-unusable-type": dict(templates=f'<Struct uID="s" access="R">{use("s")}</Struct>',
                                             paras=para("a", use("s")))}
        for rule, parts in cases.items():
            with self.subTest(rule):
                self.assertEqual(len(self.read(**parts)), 1)
                self.assertEqual(self.rules(), [rule])

    def test_templates_that_double_are_bounded(self):
        def chain(length):
            return '<Derived uID="t0"><BYTE/></Derived>' + "".join(
                f'<Struct uID="t{i + 1}" access="R">{use(f"t{i}") * 2}</Struct>' for i in range(length))
        self.read(templates=chain(30), paras=para("a", use("t30")))
        self.assertEqual(self.rules(), ["fdcml-unusable-type"])
        self.file("d.fdcml", document(templates=chain(5000), paras=para("a", use("t5000"))))
        self.assertEqual([finding["rule"] for finding in self.json("check", "d.fdcml", status=1)], ["size-limit"])

    def test_a_repeat_takes_no_other_name(self):
        found = self.read(paras="".join(para(name, plain("BYTE"), f"0x80#{i}") for i, name in enumerate("abc")),
                          presented=shown("p", "a") + shown("p", "b") + shown("p_2", "c"))
        self.assertEqual({name: each["item"]["id"] for name, each in found.items()}, {"p": "a", "p_3": "b", "p_2": "c"})

    def test_each_module_has_its_own_names(self):
        module = body(paras=para("a", plain("BYTE", "01"), "0x81#1"), presented=shown("inner", "a"))
        found = self.read(head=f"<Module>{module}</Module>", paras=para("a", plain("BYTE", "02")),
                          presented=shown("outer", "a"))
        self.assertEqual((found["inner"]["default"], found["outer"]["default"]), (1, 2))

    def test_translations(self):
        parts = dict(head=r'<TextResource dID="d" xml:lang="de" xlink:href=".\DE\texts.fdcmlres"/>',
                     paras="".join(para(f"a{i}", plain("BYTE"), f"0x80#{i}") for i in range(9)),
                     presented="".join(shown(f"p{i}", f"a{i}", f'<Label dIDRef="d" tID="t{i}">Speed</Label>')
                                       for i in range(9)))
        self.assertEqual(self.read(**parts)["p0"]["label"], "Speed")
        self.assertEqual(self.rules(), ["missing-language-file"])
        self.file("de/texts.fdcmlres", '<FDCMLTextResource><Str tID="t0">Drehzahl</Str></FDCMLTextResource>')
        self.assertEqual(self.read(**parts)["p0"]["labels"], {"en": "Speed", "de": "Drehzahl"})
        self.assertEqual(self.rules(), ["missing-text"])

    def test_menus(self):
        group = '<G uID="g"><MI rUID="p"/></G>'
        self.read(paras=para("a", plain("BYTE")), presented=shown("p", "a"),
                  menus=f'<M uID="m"><MIList>{group * 3}<MI rUID="gone"/></MIList></M>')
        menus = {menu["id"]: menu["entries"] for menu in self.json("dump", "d.fdcml")["menus"]}
        self.assertEqual(menus["m"], [{"menu": name} for name in ("g", "g_2", "g_3")])
        self.assertEqual(menus["g_3"], [{"variable": "p"}])
        self.assertEqual(self.rules(), ["fdcml-dangling-reference", "fdcml-repeated-id"])
