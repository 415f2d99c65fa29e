from harness import Case, description, item, var


def limits(low, high):
    return f'<limits><minval val="{low}"/><maxval val="{high}"/></limits>'


def drive(body="", name="v", path="0x2000", datatype="integer16", access="RW", choices=(), more=""):
    entries = "".join(f'<enumEntry value="{value}"><label>{label}</label></enumEntry>' for value, label in choices)
    listed = f"<enumeration>{entries}</enumeration>" if choices else ""
    return description(item("p", path, datatype, access, listed) + more, var(name, "p", body))


class Diff(Case):
    def changes(self, old, new):
        found = self.json("diff", self.file("old.xml", old), self.file("new.xml", new), status=None)
        self.drivekit("diff", "old.xml", "new.xml", status=int(bool(found)))
        self.drivekit("diff", "old.xml", "new.xml", "--breaking", status=int(any(one["breaking"] for one in found)))
        return [(one["property"] or one["change"], one["old"], one["new"], one["breaking"]) for one in found]

    def test_each_property_and_whether_it_breaks(self):
        on, off = (1, "on"), (0, "off")
        for old, new, *expected in (
                (drive(), drive(name="w"), ("name", "v", "w", True)),
                (drive(), drive(path="0x2001"), ("address", "0x2000,0", "0x2001,0", True)),
                (drive(), drive(datatype="DINT"), ("type", "integer16", "integer32", True)),
                (drive(), drive(access="RO"), ("access", "rw", "ro", True)),
                (drive(access="RO"), drive(), ("access", "ro", "rw", False)),
                (drive(), drive("<scalingFactor>1/3</scalingFactor>"), ("scale", "1", "1/3", True)),
                (drive(), drive("<unit>A</unit>"), ("unit", None, "A", False)),
                (drive("<unit>mA</unit>"), drive("<unit>A</unit>"), ("unit", "mA", "A", True)),
                (drive(limits(0, 9)), drive(limits(-1, 8)), ("min", "0", "-1", False), ("max", "9", "8", True)),
                (drive(), drive(limits(0, 32767)), ("min", None, "0", True)),
                (drive(), drive("<defaultvalue>5</defaultvalue>"), ("default", None, "5", False)),
                (drive(choices=[on]), drive(choices=[on, off]), ("enum", "1 (on)", "0 (off), 1 (on)", False)),
                (drive(choices=[on]), drive(choices=[(1, "up")]), ("enum", "1 (on)", "1 (up)", True)),
                (drive(), drive(more=item("q", "0x2001")), ("added", None, None, False)),
                (drive(more=item("q", "0x2001")), drive(), ("removed", None, None, True))):
            with self.subTest(expected):
                self.assertEqual(self.changes(old, new), expected)

    def test_the_same_meaning_in_another_format(self):
        eds = "[2000]\nParameterName=V\nDataType=6\nAccessType=rw\nLowLimit=0\nHighLimit=0x64\nFactor=0.10\n"
        xml = drive(limits(0, 10.04) + "<scalingFactor>1/10</scalingFactor>", path="8192:0", datatype="WORD")
        self.assertEqual(self.changes(eds, xml), [])

    def test_text(self):
        done = self.drivekit("diff", self.file("a", drive(limits(0, 9))), self.file("b", drive(limits(0, 8))), status=1)
        self.assertEqual(done.stdout, "changed v (0x2000,0): max 9 -> 8  [breaking]\n")
