"""Each rule has a fixture that triggers it."""
import re

from harness import FIXTURES, ROOT, Case


def rule_table():
    text = "".join(path.read_text() for path in (ROOT / "src/compiler").glob("rules*.def"))
    return {name: severity.lower() for name, severity in re.findall(r'^RULE\(\w+,\s*"([\w-]+)",\s*(\w+)', text, re.M)}


class Rules(Case):
    def test_each_rule_has_a_fixture_that_triggers_it(self):
        fixtures = {path.stem: path for path in (FIXTURES / "rules").iterdir() if path.is_file()}
        rules = rule_table()
        self.assertEqual(sorted(fixtures), sorted(rules))
        self.folder = FIXTURES / "rules"
        for name, severity in rules.items():
            with self.subTest(name):
                options = re.search(rb"options: ([^?\n]*)", fixtures[name].read_bytes())
                findings = self.json("check", fixtures[name].name, *(options[1].decode().split() if options else []),
                                     status=int(severity == "error"))
                self.assertIn((name, "error" if severity == "error" else "warning"),
                              [(finding["rule"], finding["severity"]) for finding in findings])
