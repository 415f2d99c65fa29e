"""How `check` presents its findings, and which files it refuses by name."""
import json
import os
import pty
import subprocess

from harness import DRIVEKIT, FIXTURES, SHARED, Case, description, item, needs_shared, var

RULES = FIXTURES / "rules"


def lua(*lines):
    text = "\n".join(lines)
    return description(item("p", "0x2000"), var("v", "p", '<postReadFunc ref="m"/>'),
                       f'<methodList><method uniqueID="m" lang="LUA"><![CDATA[{text}]]></method></methodList>')


class Output(Case):
    def many(self):
        return self.file("many.xml", description("".join(item(f"p{n}", f"C{n}") for n in range(300))))

    def test_a_clean_file_prints_nothing(self):
        done = self.drivekit("check", "--strict", FIXTURES / "complete/complete.xml")
        self.assertEqual(done.stdout + done.stderr, "")

    def test_hundreds_of_one_kind_fold_unless_asked_for(self):
        folded = self.drivekit("check", self.many()).stderr
        self.assertEqual(folded.count(": warning: "), 10)
        self.assertIn("290 more of [unknown-path]", folded)
        self.assertTrue(folded.endswith("0 errors, 300 warnings\n"))
        self.assertEqual(self.drivekit("check", self.many(), "--all").stderr.count(": warning: "), 300)
        self.assertEqual(len(self.json("check", self.many())), 300)

    def test_other_commands_give_one_line(self):
        self.assertEqual(self.drivekit("compile", self.many().name, "-o", "out.dkd").stderr,
                         "drivekit: many.xml has 300 warnings; `drivekit check` shows them\n")

    def test_strict_and_switching_rules(self):
        path = RULES / "zero-range.xml"
        self.drivekit("check", path, "--strict", status=1)
        self.assertEqual(self.drivekit("check", path, "--strict", "-Wno-zero-range").stderr, "")
        self.assertIn(": error: ", self.drivekit("compile", path, "-o", "x", "-W", "error=zero-range", status=1).stderr)
        self.assertIn("outside-menus", self.drivekit("check", path, "-Wall").stderr)

    def test_many_files_end_with_a_summary(self):
        done = self.drivekit("check", RULES / "bad-scale.xml", "absent.eds", RULES / "zero-range.xml",
                             FIXTURES / "complete/complete.xml", status=1)
        self.assertIn("absent.eds: error: ", done.stderr)
        self.assertTrue(done.stderr.endswith("4 files checked, 1 clean: 2 errors, 1 warning\n"))

    def test_sarif(self):
        self.file("two words.xml", (RULES / "duplicate-name.xml").read_bytes())
        log = json.loads(self.drivekit("check", "two words.xml", "--sarif", status=1).stdout)
        self.assertEqual(log["version"], "2.1.0")
        [run] = log["runs"]
        [result] = run["results"]
        self.assertIn(result["ruleId"], [rule["id"] for rule in run["tool"]["driver"]["rules"]])
        self.assertEqual((result["ruleId"], result["level"]), ("duplicate-name", "error"))
        self.assertEqual([place["physicalLocation"] for place in result["locations"] + result["relatedLocations"]],
                         [{"artifactLocation": {"uri": "two%20words.xml"},
                           "region": {"startLine": line, "startColumn": 32}} for line in (6, 5)])

    def test_colour_only_on_a_terminal_and_never_from_the_file(self):
        path = self.file("a.xml", description(item("p", "&#x9B;31m‮")))
        self.assertNotRegex(self.drivekit("check", path).stderr, "[\x1b\x9b‮]")
        for refusal, expected in (("", True), ("1", False)):
            terminal, end = pty.openpty()
            subprocess.run([DRIVEKIT, "check", path], stderr=end, env=dict(os.environ, TERM="xterm", NO_COLOR=refusal))
            self.assertEqual(b"\x1b[1;35mwarning" in os.read(terminal, 4096), expected)
            os.close(end)
            os.close(terminal)

    def test_other_formats_are_refused_by_name(self):
        for content, name in (('<ISO15745Profile xmlns="http://www.FDCML.org"/>', "FDCML 2.0"),
                              ('<ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile"/>',
                               "GSDML"),
                              ('<ISO15745ProfileContainer xmlns="http://www.ethernet-powerlink.org"/>', "POWERLINK"),
                              ("<IODevice/>", "IODD"), ("<EtherCATInfo/>", "ESI"), ("; x\n#Profibus_DP\n", "GSD"),
                              ("<!doctype html><p>Not found", "web page"), (b"PK\3\4\0", "ZIP"), ("", "empty")):
            self.assertIn(name, self.drivekit("check", self.file("a.eds", content), status=1).stderr)


class Methods(Case):
    def found(self, text, *options, status=0):
        path = self.file("a.xml", text)
        return [(finding["rule"], text.splitlines()[finding["line"] - 1][finding["column"] - 1:][:5])
                for finding in self.json("check", path, *options, status=status)]

    def test_a_syntax_error_is_placed_in_the_description(self):
        self.assertEqual(self.found(lua("local a = 1", "", "  if a = 2 then end"), status=1), [("lua-syntax", "if a ")])

    def test_only_true_globals_count(self):
        text = lua("local name, value = ...", "local io = {x = 1.5, [2] = 'a'} -- os", "count = (count or 0) + 1",
                   "for i, v in ipairs(io) do print(i, v, io.os, 'debug') end", *[""] * 300,
                   "local function f(x) return x + valeu + math.pi end", "return f(value) * os.time()")
        self.assertEqual(self.found(text), [("lua-global", "valeu"), ("lua-global", "os.ti")])

    def test_only_replaced_methods_stop_needing_lua(self):
        text = description(item("p", "0x2000"), var("v", "p", '<preReadFunc ref="first"/><postReadFunc ref="other"/>'),
                           '<methodList><method uniqueID="first"/><method uniqueID="other"/></methodList>')
        self.file("port.lua", "return {first = function() end}")
        self.assertEqual(self.found(text, "--methods", "port.lua"), [("needs-lua", "other")])


@needs_shared
class Corpus(Case):
    def test_every_file_compiles(self):
        for folder, pattern, count in (("canopen", "*", 46), ("odva", "*", 4), ("fdcml3", "**/*.fdcml", 116)):
            paths = sorted((SHARED / "corpus" / folder).glob(pattern))
            self.assertEqual(len(paths), count)
            self.assertEqual([finding for finding in self.json("check", *paths) if finding["severity"] == "error"], [])
