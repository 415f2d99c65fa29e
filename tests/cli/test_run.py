"""`drivekit run`, and how values cross between a drive and Lua."""
import signal
import subprocess

from harness import Case, description, item, var

VARIABLES = {
    "amps": ("integer16", '<limits><minval val="0"/><maxval val="10"/></limits><unit>A</unit>'
                          "<scalingFactor>0.1</scalingFactor>"),
    "third": ("integer32", "<scalingFactor>1/3</scalingFactor>"),
    "fine": ("integer32", "<scalingFactor>1/65536</scalingFactor>"),
    "count": ("unsigned64", ""),
    "wide": ("integer64", "<scalingFactor>0.001</scalingFactor>"),
    "wide_third": ("integer64", "<scalingFactor>1/3</scalingFactor>"),
    "single": ("float32", ""),
    "double": ("float64", ""),
    "on": ("boolean", '<type t="VT_BOOL"/>'),
    "text": ("visibleString", '<type t="VT_BSTR"/>'),
    "bytes": ("octetString", '<type t="ARRAY_OF_VT_UI1"/>'),
}


class Run(Case):
    def setUp(self):
        super().setUp()
        self.file("d.xml", description(
            "".join(item(f"p_{name}", hex(0x2000 + i), wire) for i, (name, (wire, _)) in enumerate(VARIABLES.items())),
            "".join(var(name, f"p_{name}", body) for name, (_, body) in VARIABLES.items())))

    def script(self, source, *arguments, **keywords):
        self.file("s.lua", source)
        return self.drivekit("run", "d.xml", "s.lua", "--bus", "sim", *arguments, **keywords)

    def test_values_come_back_as_the_fitting_lua_type(self):
        cases = [("amps", "4.0", "integer 4"), ("amps", "0.3", "float 0.3"), ("amps", "'1.5'", "float 1.5"),
                 ("amps", "0.1 * 3 / 0.03", "integer 10"), ("amps", "10 + 2e-15", "integer 10"),
                 ("count", "math.maxinteger", "integer 9223372036854775807"),
                 ("count", "'18446744073709551615'", "string 18446744073709551615"),
                 ("wide", "'9223372036854775.807'", "string 9223372036854775.807"), ("wide", "1.5", "float 1.5"),
                 ("single", "0.1", "float 0.1"), ("double", "1e300", "float 1e+300"),
                 ("on", "true", "boolean true"), ("on", "0", "boolean false"), ("text", "'007'", "string 007")]
        done = self.script("".join(f"drive:write('{name}', {value}) v = drive:read('{name}')"
                                   " print((math.type(v) or type(v)) .. ' ' .. tostring(v))\n"
                                   for name, value, _ in cases))
        self.assertEqual(done.stdout.splitlines(), [shown for _, _, shown in cases])

    def test_bytes_raw_values_addresses_and_properties(self):
        done = self.script("drive:write('bytes', '41\\0\\255') print(drive:read('bytes'):byte(1, -1))\n"
                           "drive:write('amps', 500, {raw = true})\n"
                           "print(drive:read('amps'), drive:read('0x2000,0', {raw = true}), drive:read('0x2008'))\n"
                           "print(drive:property('amps', 100), drive:property('amps', 6007), drive:property('on',100))")
        self.assertEqual(done.stdout, "52\t49\t0\t255\n50\t500\tfalse\nA\t0.1\tnil\n")

    def test_writing_what_was_read_keeps_the_raw_value(self):
        self.script("""
            math.randomseed(2)
            for name, bits in pairs({third = 31, fine = 31, wide = 63, wide_third = 63}) do
                for i = 1, 400 do
                    local raw = (math.random(0) >> (64 - math.random(bits))) * (i % 2 * 2 - 1)
                    if i <= 2 then raw = i == 1 and (1 << bits) - 1 or -(1 << bits) end
                    drive:write(name, raw, {raw = true})
                    local value = drive:read(name)
                    assert(bits == 63 or type(value) == "number", name)
                    drive:write(name, value)
                    assert(drive:read(name, {raw = true}) == raw, name .. " " .. raw)
                end
            end""")

    def test_doubtful_values_and_calls_are_refused_with_the_line(self):
        for call, part in [("drive:write('amps', 10.000000001)", "10 A"), ("drive:write('amps', 0/0)", "amps"),
                           ("drive:write('amps', true)", "boolean"), ("drive:write('amps')", "number or string"),
                           ("drive:write('count', 2^60)", "lost its last digits"), ("drive:read('amp')", "amps"),
                           ("drive:write('amps', '1\\0009')", "amps"), ("drive:read('amps\\0x')", "zero byte"),
                           ("drive.read('amps')", "colon"), ("drive:read('amps', {rwa = true})", "raw"),
                           ("error('mine')", "mine"), ("x = = 1", "unexpected symbol")]:
            with self.subTest(call):
                stderr = self.script("\n" + call, status=1).stderr
                self.assertIn("s.lua:2: ", stderr)
                self.assertIn(part, stderr)

    def test_errors_are_values(self):
        lines = self.script("local ok, e = pcall(function() drive:write('amps', 11) end)\n"
                            "print(e.code, e.outcome) print(e.message) print(e) print('<' .. e .. '>')"
                            ).stdout.splitlines()
        self.assertEqual(lines[0], "limit\tnot written")
        self.assertEqual(lines[2:], [f"s.lua:1: {lines[1]}", f"<s.lua:1: {lines[1]}>"])

    def test_a_failure_of_the_drive_exits_3_unless_it_is_caught(self):
        caught = "local ok, e = pcall(drive.read, drive, '0x5000,0:u8') print(('%08X'):format(e.drive_code))"
        self.assertEqual(self.script(caught).stdout, "06020000\n")
        self.script(caught + " error(e)", status=3)
        self.assertIn("s.lua:1: ", self.script("drive:read('0x5000,0:u8')", status=3).stderr)

    def test_arguments_and_the_full_library(self):
        done = self.script("io.write(arg[0], ' ', #arg, ' ', table.concat({...}, '|'), ' ', type(os.time()))",
                           "--", "-5", "--bus", "a b")
        self.assertEqual(done.stdout, "s.lua 3 -5|--bus|a b number")

    def test_scripts_saved_in_other_ways(self):
        source = "#!/usr/bin/env lua\nprint('°C')\nerror('here')\n"
        for saved in (source.encode(), source.replace("\n", "\r\n").encode("utf-8-sig"), source.encode("utf-16"),
                      source.encode("cp1252")):
            done = self.script(saved, status=1)
            self.assertEqual(done.stdout, "°C\n")
            self.assertIn("s.lua:3: here", done.stderr)
        self.script("")
        self.assertIn("none.lua", self.drivekit("run", "d.xml", "none.lua", "--bus", "sim", status=1).stderr)

    def test_ctrl_c_stops_a_script_that_catches_errors(self):
        self.file("s.lua", "print('up') io.flush() while true do pcall(function() while true do end end) end")
        process = self.start("run", "d.xml", "s.lua", "--bus", "sim", stderr=subprocess.PIPE)
        self.assertEqual(process.stdout.readline(), "up\n")
        process.send_signal(signal.SIGINT)
        self.assertGreater(process.wait(timeout=60), 0)
        self.assertIn("interrupted", process.stderr.read())
