"""Each rule has a fixture that triggers it."""
import re

from harness import FIXTURES, ROOT, Case


class Rules(Case):
    def test_each_rule_has_a_fixture_that_triggers_it(self):
        fixtures = {path.stem: path for path in (FIXTURES / "rules").iterdir() if path.is_file()}
        rules = {rule["rule"]: rule["severity"] for rule in self.json("check", "--list-rules")}
        self.assertEqual(sorted(fixtures), sorted(rules))
        self.folder = FIXTURES / "rules"
        for name, severity in rules.items():
            with self.subTest(name):
                options = re.search(rb"options: ([^?\n]*)", fixtures[name].read_bytes())
                findings = self.json("check", fixtures[name].name, *(options[1].decode().split() if options else []),
                                     status=int(severity == "error"))
                self.assertIn((name, "error" if severity == "error" else "warning"),
                              [(finding["rule"], finding["severity"]) for finding in findings])

    def test_the_manual_lists_each_rule_as_it_is(self):
        rows = [f"| `{rule['rule']}` | {rule['severity']} | {rule['explanation']} |"
                for rule in self.json("check", "--list-rules")]
        self.assertEqual(re.findall(r"^\| `.*", (ROOT / "docs/rules.md").read_text(), re.M), rows)
