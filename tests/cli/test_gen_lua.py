"""`gen lua`: the file loads as --methods, refuses until it is written, and keeps the originals as comments."""
from harness import Case, description, item, var

SOURCE = '\n  var a = b[c[0]]; // ]] ]==] --[[&#13;error("ran")&#10;error("ran") &#x202E; K\u00fchler \\\n'
METHODS = (f'<methodList><method uniqueID="end" lang="JSCRIPT">{SOURCE}</method>'
           '<method uniqueID="m-range" lang="VBSCRIPT">Max = 5</method>'
           '<method uniqueID="m_done" lang="LUA">return 7</method></methodList>')


class GenLua(Case):
    def setUp(self):
        super().setUp()
        self.file("a.xml", description(
            item("p", "0x2000") + item("q", "0x2001") + item("r", "0x2002"),
            var("heat", "p", '<postReadFunc ref="end"/>') + var("limit", "q", '<limits funcRef="m-range"/>')
            + var("done", "r", '<postReadFunc ref="m_done"/>'), METHODS))
        self.text = self.drivekit("gen", "lua", "a.xml").stdout

    def access(self, text, command, name, status=0):
        return self.drivekit(command, "a.xml", name, "--bus", "sim", "--methods", self.file("m.lua", text),
                             status=status)

    def test_functions_raise_until_written(self):
        self.assertIn("end has not been ported from JScript", self.access(self.text, "read", "heat", 1).stderr)
        self.assertIn("m-range has not been ported from VBScript", self.access(self.text, "write", "limit=1", 1).stderr)
        ported = self.text.replace('error("end has not been ported from JScript yet")', "return value + 41")
        self.assertIn("41", self.access(ported, "read", "heat").stdout)

    def test_lua_methods_are_left_alone(self):
        self.assertIn("7", self.access(self.text, "read", "done").stdout)

    def test_originals_are_comments(self):
        self.assertIn('    -- |   var a = b[c[0]]; // ]] ]==] --[[ error("ran")\n'
                      '    -- | error("ran") <U+202E> K\u00fchler \\\n    ["end"] = function(name, value)\n', self.text)
        self.assertIn("-- As limits of limit: return min, max.\n    -- | Max = 5\n", self.text)

    def test_nothing_to_port(self):
        done = self.drivekit("gen", "lua", self.file("b.xml", description(item("p", "0x2000"), var("v", "p"))))
        self.assertTrue(done.stdout.endswith("return {}\n"))
        self.assertIn("no JScript or VBScript", done.stderr)
