"""The command line's frame."""
import re
import shlex
import shutil
import subprocess

from harness import DRIVEKIT, FIXTURES, ROOT, Case

FILE = FIXTURES / "complete" / "complete.xml"


class Usage(Case):
    def test_every_command_has_help_with_an_example(self):
        commands = re.findall(r"^  (\w+) ", self.drivekit("--help").stdout, re.M)
        self.assertLessEqual({"check", "compile", "list", "dump", "read", "write", "run", "sim"}, set(commands))
        for command in commands:
            self.assertRegex(self.drivekit(command, "--help").stdout, rf"(?s)^Usage: .*Example:\n.*drivekit {command}")

    def test_the_examples_that_need_no_hardware_run(self):
        shutil.copytree(ROOT / "docs/examples", self.folder, dirs_exist_ok=True)
        ran = set()
        for command in ("compile", "dump", "gen", "list", "nmt", "read", "run", "shell", "write"):
            for line in self.drivekit(command, "--help").stdout.split("Example:\n")[1].splitlines():
                if "inverter.xml" in line and ("--bus" not in line or "--bus sim" in line):
                    self.drivekit(*shlex.split(line)[1:])
                    ran.add(command)
        self.assertEqual(len(ran), 9)

    def test_a_repeated_flag_is_refused_where_the_first_would_be_lost(self):
        for words, message in (
                (("restore", FILE, "a.dcf", "--exclude", "a", "--exclude=b"), "give --exclude once, with | between"),
                (("serve", "--listen", "a", "--listen", "b"), "give --listen once")):
            self.assertIn(message, self.drivekit(*words, "--bus", "sim", status=2).stderr)

    def test_an_address_in_another_notation_is_explained(self):
        for typed in ("6041h", "0x6041.0", "1018sub1"):
            self.assertIn("like 0x6041,0", self.drivekit("read", FILE, typed, "--bus", "sim", status=1).stderr)

    def test_rare_options_have_a_page_of_their_own(self):
        self.assertNotIn("--word-order", self.drivekit("read", "--help").stdout)
        self.assertIn("--word-order", self.drivekit("help", "protocols").stdout)

    def test_mistakes_exit_with_2_and_suggest(self):
        for words, expected in ((["lsit"], "did you mean 'list'"), (["list", FILE, "--lnag", "de"], "'--lang'"),
                                (["list"], "needs more arguments"), (["list", FILE, "--node"], "needs a value"),
                                (["list", FILE, "--node", "1.5"], "whole number"), (["read", FILE, "ramp"], "--bus"),
                                (["--bus", "sim", "read"], "before its options"),
                                (["write", FILE, "ramp=1", "s", "--bus", "sim"], "in quotes"),
                                (["gen", "header", FILE], "gen --help"),
                                (["check", FILE, "-Wno-bad-nmae"], "'bad-name'"),
                                (["check", FILE, "-Wno-bad-number"], "cannot be turned off")):
            self.assertIn(expected, self.drivekit(*words, status=2).stderr)

    def test_options_stand_anywhere_in_either_form(self):
        expected = self.drivekit("read", FILE, "ramp", "--bus", "sim", "--node", "5").stdout
        self.assertEqual(expected, "ramp = 1.50 s\n")
        self.assertEqual(self.drivekit("read", "--node=0x5", FILE, "--bus=sim", "--", "ramp").stdout, expected)
        self.assertEqual(self.drivekit("read", FILE, "ramp", env={"DRIVEKIT_BUS": "sim"}).stdout, expected)

    def test_a_full_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([DRIVEKIT, "dump", FILE], stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("No space left", done.stderr)
