"""A description's methods, and their replacement by --methods."""
from decimal import Decimal

from harness import Case, description, item, var

PRE_READ, POST_READ, PRE_WRITE, POST_WRITE = (f'<{hook}Func ref="m"/>'
                                              for hook in ("preRead", "postRead", "preWrite", "postWrite"))
LIMITS = '<limits funcRef="m"/>'
TENTHS = "<scalingFactor>0.1</scalingFactor>"
ABSENT = "drive:read('0x5000,0:u8')"


class Methods(Case):
    def describe(self, use, source, lang="LUA", wire="integer16", other="", second=""):
        """`x` uses method m as `use` says. Returns the line on which m starts."""
        text = description(
            item("p_x", "0x2000", wire) + item("p_y", "0x2001"),
            var("x", "p_x", use) + var("y", "p_y", f"<unit>V</unit><defaultvalue>3</defaultvalue>{other}"),
            f'<methodList>\n<method uniqueID="m" lang="{lang}"><![CDATA[{source}]]></method>\n'
            f'<method uniqueID="second" lang="LUA">{second or "return"}</method></methodList>')
        self.file("d.xml", text)
        return text[:text.index('<method uniqueID="m"')].count("\n") + 1

    def read(self, *arguments):
        return self.json("read", "d.xml", "x", "--bus", "sim", *arguments)[0]

    def write(self, value, *arguments, status=0):
        return self.drivekit("write", "d.xml", f"x={value}", "--bus", "sim", *arguments, status=status).stderr

    def script(self, source):
        self.file("s.lua", source)
        return self.drivekit("run", "d.xml", "s.lua", "--bus", "sim").stdout.rstrip("\n")

    def test_results_lose_their_binary_noise_except_on_a_float64(self):
        self.describe(POST_READ, "return 0.1 * 3")
        self.assertEqual(self.read()["value"], Decimal("0.3"))
        self.describe(POST_READ, "return 0.1 * 3", wire="float64")
        self.assertEqual(self.read()["value"], Decimal("0.30000000000000004"))
        self.describe("<defaultvalue>40.1</defaultvalue>" + POST_READ + TENTHS, "local _, v = ... return v - 40")
        self.assertEqual(self.read()["value"], Decimal("0.1"))

    def test_a_large_number_passes_through_a_hook_unchanged(self):
        self.describe(POST_READ + PRE_WRITE, "return select(2, ...)", wire="unsigned64")
        self.assertEqual(self.script("drive:write('x', '18446744073709551614') print(drive:read('x'))"),
                         "18446744073709551614")
        self.describe(POST_READ, "return '18446744073709551614'", wire="unsigned64")
        self.assertEqual(self.read()["value"], 18446744073709551614)

    def test_limits_past_a_float_are_exact(self):
        self.describe(LIMITS, "return -math.huge, '18446744073709551000'", wire="unsigned64")
        self.write(18446744073709551000)
        self.write(18446744073709551001, status=1)

    def test_a_pre_write_hook_replaces_the_request(self):
        self.describe(PRE_WRITE + TENTHS, "local name, value = ... assert(name == 'x') return value / 2 + (value & 4)")
        self.assertEqual(self.script("drive:write('x', 5) print(drive:read('x'))"), "6.5")

    def test_true_is_not_written_as_1_but_is_harmless_where_results_are_unused(self):
        self.describe(PRE_WRITE, "return true")
        self.assertIn("boolean", self.write(5, status=1))
        self.describe(PRE_READ + POST_WRITE, "return true")
        self.assertEqual(self.script("drive:write('x', 5) print(drive:read('x'))"), "5")

    def test_computed_limits(self):
        self.describe(LIMITS + TENTHS, "return 0, 0.7 * drive:read('y')")
        self.write(2.1)
        self.assertIn("2.1", self.write(2.2, status=1))
        for source in ("return", "return 0", "return 0, 0/0", "return 9, 0", "return 0, {}", "return false, true"):
            with self.subTest(source):
                self.describe(LIMITS, source)
                self.write(1, status=1)

    def test_a_computed_unit(self):
        self.describe('<unit kind="proc">m</unit>', "return 'm' .. drive:property('y', 100)")
        self.assertEqual(self.read()["unit"], "mV")

    def test_the_standards_objects(self):
        self.describe(POST_READ, """
            OPC_DriveServer:Write("y", OPC_DriveServer.Read(strPath2Drive .. ".y") + 1)
            assert(DS_DriveInstance:SetPropertyValue("y", 100, "kV") == true)
            assert(DS_DriveInstance:GetPropertyValue("y", 100) == "kV")
            assert(DS_DriveInstance:SetPropertyValue("y", 6012, "integer8") == false)
            return OPC_DriveServer:Read("y")""")
        self.assertEqual(self.read()["value"], 4)

    def test_errors_name_the_descriptions_line_also_once_compiled(self):
        line = self.describe(PRE_WRITE, "\n\nerror('stop first')")
        self.assertIn(f"d.xml:{line + 2}: stop first (method m)", self.write(1, status=1))
        self.drivekit("compile", "d.xml", "-o", "d.dkd")
        self.assertIn(f"d.xml:{line + 2}: ", self.drivekit("write", "d.dkd", "x=1", "--bus", "sim", status=1).stderr)
        line = self.describe(PRE_WRITE, "error('no place', 0)")
        self.assertIn(f"d.xml:{line}: no place", self.write(1, status=1))

    def test_a_bus_failure_keeps_its_code_and_the_outer_outcome(self):
        for use, expected in ((PRE_WRITE, "refused\tnot written\t0"), (POST_WRITE, "refused\twritten\t7")):
            self.describe(use, ABSENT)
            self.write(7, status=3)
            self.assertEqual(self.script("local _, e = pcall(drive.write, drive, 'x', 7)"
                                         " print(e.code, e.outcome, drive:read('x'))"), expected)

    def test_a_nested_method_does_not_change_the_outer_ones_globals(self):
        self.describe(PRE_WRITE, "name, value = ... drive:read('y') return value",
                      other='<postReadFunc ref="second"/>', second="name, value = ...")
        self.assertEqual(self.script("drive:write('x', 7) print(drive:read('x'))"), "7")

    def test_runaway_methods_end(self):
        for source, part in (("while true do pcall(drive.read, drive, 'y') end", "1000 drive accesses"),
                             ("drive:write('x', 1)", "deep"), ("while true do end", "time limit")):
            self.describe(PRE_WRITE, source)
            self.assertIn(part, self.write(1, status=1))

    def test_print_stays_out_of_the_results(self):
        self.describe(POST_READ, "print('seen')")
        self.assertEqual(self.read()["value"], 0)
        self.assertIn("seen", self.drivekit("read", "d.xml", "x", "--bus", "sim", "--trace").stderr)

    def test_other_languages_refuse_until_they_are_replaced(self):
        self.file("r.lua", "return {\r\nm = function(name, value) return value + #name end}".encode("utf-16"))
        for lang, name in (("JSCRIPT", "JScript"), ("VBSCRIPT", "VBScript")):
            self.describe(POST_READ, "x = 1;", lang)
            stderr = self.drivekit("read", "d.xml", "x", "--bus", "sim", status=1).stderr
            self.assertRegex(stderr, f"method m is written in {name}.*--methods")
            self.assertEqual(self.read("--methods", "r.lua")["value"], 1)

    def test_faults_in_a_methods_file(self):
        self.describe(PRE_WRITE, "return")
        for source, part in (("return {secnod = print}", 'did you mean "second"'), ("return {m = 1}", "a function"),
                             ("", "must return a table"), ("return {print}", "method IDs"), ("\n)", "r.lua:2:"),
                             ("io.write('x')", "'io'"), ("drive:read('y')", "only inside a method"),
                             ("return {\nm = function() error('no') end}", "r.lua:2: no (method m)")):
            with self.subTest(source):
                self.file("r.lua", source)
                stderr = self.write(1, "--methods", "r.lua", status=1)
                self.assertIn("r.lua", stderr)
                self.assertIn(part, stderr)
