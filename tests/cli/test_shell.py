"""`drivekit shell`: as a script on a pipe, and on a real pseudo-terminal."""
import json
import signal
import subprocess
import termios

from harness import FIXTURES, Case, description, item, var
from terminal import CTRL_C, CTRL_D, CTRL_U, TAB, UP, Terminal, plain

PROMPT = r"node \d+:[^\n>]*> "
EVIL = "&#x9B;31m&#13;x"


def label(text):
    return f'<label xml:lang="en">{text}</label>'


def enum(name, *labels):
    entries = "".join(f'<enumEntry value="{i}">{label(text)}</enumEntry>' for i, text in enumerate(labels))
    return f'<enum name="{name}">{entries}</enum>'


def menu(name, text, *entries, body=""):
    rows = "".join(f'<m_entry kind="{"menu" if e.startswith("m_") else "var"}" ref="{e}"/>' for e in entries)
    return f'<menu uniqueID="{name}">{label(text)}{body}{rows}</menu>'


VARIABLES = {
    "amps": ("integer16", '<help xml:lang="en">Keep it low.</help><limits><minval val="0"/><maxval val="10"/></limits>'
                          "<unit>µA</unit><scalingFactor>0.1</scalingFactor><defaultvalue>2.5</defaultvalue>"),
    "mode": ("unsigned8", '<type t="VT_UI1" enum="enumerated" enum_ref="e_mode"/>'),
    "flags": ("unsigned16", '<type t="VT_I4" enum="bit_enumerated" enum_ref="e_flags"/>'),
    "title": ("visibleString", '<type t="VT_BSTR"/>'),
    "p41": ("integer16", ""),
    "expert": ("integer16", "<visible>5</visible>"),
    "second": ("integer16", "<paramsetList><set>2</set></paramsetList>"),
}
DESCRIPTION = description(
    "".join(item(f"p_{name}", hex(0x2000 + i), wire) for i, (name, (wire, _)) in enumerate(VARIABLES.items())),
    "".join(var(name, f"p_{name}", body) for name, (_, body) in VARIABLES.items()).replace(">p41<", ">Tq. cmd (%)<"),
    "<varEnumList>" + enum("e_mode", "off", "Profile position", "Profile velocity", "Überlast", "Pro" + EVIL)
    + enum("e_flags", "Switch on", "Quick stop", "Halt") + "</varEnumList><menuList>"
    + menu("m_top", "Drive", "mode", "m_motor", "m_io", "m_service", "m_evil", "m_a", "m_b")
    + menu("m_motor", "Motor data", "amps", "expert", "second") + menu("m_io", "I/O", "flags")
    + menu("m_service", "Service", "p41", body="<visible>5</visible>") + menu("m_evil", EVIL, "p41")
    + menu("m_a", "Twin", "amps") + menu("m_b", "Twin", "mode") + "</menuList>")


class ShellCase(Case):
    def setUp(self):
        super().setUp()
        self.file("d.xml", DESCRIPTION)


class Piped(ShellCase):
    def shell(self, text, *options, **keywords):
        return self.drivekit("shell", "d.xml", "--bus", "sim", *options, stdin=text, **keywords)

    def names(self, text, *options):
        return [line.split("  ")[0] for line in self.shell(text, *options).stdout.splitlines()]

    def test_every_form_of_set(self):
        for line, result in [
                ("set amps 5", "amps = 5 µA"), ("set amps=5", "amps = 5 µA"), ("SET  amps = 1,5 µA", "amps = 1.5 µA"),
                ("set --raw amps 7", "amps = 0.7 µA"), ("set amps 7 --raw", "amps = 0.7 µA"),
                ("set 0x2000,0 3", "amps = 3 µA"), ("set p41 -5", "p41 = -5"),
                ("set mode profile velocity", "mode = 2 (Profile velocity)"),
                ("set flags=Switch on | Halt", "flags = 5 (Switch on|Halt)"),
                ("set title a=b  # c", "title = a=b  # c"), ('set title " --raw"', "title =  --raw"),
                ('set title ""', "title = ")]:
            with self.subTest(line):
                self.assertEqual(self.shell(f"{line}\nget {result.split()[0]}").stdout, result + "\n")

    def test_get_takes_several_names_and_options(self):
        self.assertEqual(self.shell("get amps p41").stdout, "amps = 2.5 µA\np41 = 0\n")
        self.assertEqual(json.loads(self.shell("get --raw amps --json").stdout)[0]["value"], 25)

    def test_a_bad_line_sends_nothing_and_stops_the_script(self):
        for line, status, words in [
                ("sett amps 1", 2, "did you mean 'set'"), ("s amps 1", 2, "no command 's'"),
                ("write amps 1", 2, "did you mean 'set'"), ("amps=1", 2, "is a variable"),
                ("set amps", 2, "a name and a value"), ("set title=", 2, "a name and a value"),
                ("set title x --rwa", 2, "option"), ("set title --raw x", 2, "option"), ("set amps 11", 1, "amps"),
                ("set amps 1 p41 2", 1, "amps"), ("set p41 1 2", 1, "p41"), ("set amps 1 A", 1, "µA"),
                ("set title a\0b", 2, "UTF-8"), ("get", 2, "missing"), ("quit now", 2, "nothing may follow"),
                ("cd Drvie", 1, "did you mean Drive"), ("cd Drive/Twin", 1, "m_a or m_b"),
                ("set title " + "x" * 2**20, 1, "at the most")]:
            with self.subTest(line[:30]):
                done = self.shell(f"# first\n{line}\nget amps\n", "--trace", status=status)
                self.assertIn(words, done.stderr)
                self.assertIn("stopped at line 2", done.stderr)
                self.assertNotRegex(done.stderr, "601#")
                self.assertEqual(done.stdout, "")

    def test_a_failure_of_the_drive_is_status_3(self):
        self.shell("get amps\n", "--fault", "abort=100%", status=3)

    def test_a_script_saved_another_way(self):
        self.assertEqual(self.shell("\ufeffset p41 3\r\n\r\nget p41\rquit\nnonsense").stdout, "p41 = 3\n")
        self.assertIn("line 3", self.shell("\r\n\r\nnonsense\r\n", status=2).stderr)

    def test_an_interrupt_ends_a_waiting_script(self):
        process = self.start("shell", "d.xml", "--bus", "sim", stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)
        process.stdin.write("get p41\nset p41 1")
        process.stdin.flush()
        self.assertEqual(process.stdout.readline(), "p41 = 0\n")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(30), 3)

    def test_a_script_leaves_no_history(self):
        self.shell("get amps\n", env={"XDG_STATE_HOME": str(self.folder / "state")})
        self.assertFalse((self.folder / "state").exists())

    def test_menus(self):
        self.assertEqual(self.names("ls"), ["Drive/", "title"])
        self.assertEqual(self.names("cd drive/motor data\nls ../I/O/"), ["flags"])
        self.assertEqual(self.names('cd "Drive/I/O"\ncd ../../..\nls ./Drive/m_b'), ["mode"])
        self.assertEqual(self.names("cd Drive\ncd\nls"), ["Drive/", "title"])

    def test_level_and_set(self):
        self.assertEqual(self.names("ls Drive/m_motor", "--level", 5, "--set", 2), ["amps", "expert", "second"])
        self.assertEqual(self.names("ls Drive/m_motor", "--level", 6, "--set", 1), ["amps"])
        self.shell("cd Drive/Service", "--level", 6, status=1)

    def test_the_drive_is_read_only_on_request(self):
        self.assertNotIn("601#", self.shell("ls Drive\ninfo amps\nfind a", "--trace").stderr)
        self.assertRegex(self.shell("ls -v Drive/m_a").stdout, r"^amps  2.5 µA  amps\n$")
        self.assertRegex(self.shell("set amps 4\ninfo -v amps").stdout, r"value +4 µA")

    def test_ls_gives_up_on_a_silent_drive(self):
        done = self.shell("ls -v Drive/m_motor", "--level", 5, "--fault", "loss=100%", "--timeout", 20, status=3)
        self.assertEqual((done.stdout.count("(failed)"), done.stdout.count("(not read)")), (1, 2))

    def test_info(self):
        lines = [" ".join(line.split()) for line in self.shell("info 0x2000,0 flags").stdout.splitlines()]
        for line in ["amps", "address 0x2000,0", "type integer16", "access rw", "range 0..10 µA", "default 2.5 µA",
                     "scale raw x 0.1", "help Keep it low.", "menus Motor data", "bits 0 Switch on", "2 Halt"]:
            self.assertIn(line, lines)

    def test_a_label_is_found_in_snake_case(self):
        for pattern in ("tq_cmd", "TQ_c*", "*_cmd"):
            self.assertIn("p41", self.drivekit("list", "d.xml", pattern).stdout)
            self.assertIn("p41", self.shell(f"find {pattern}").stdout)
        self.drivekit("list", "d.xml", "cmd_tq", status=1)

    def test_lua(self):
        done = self.shell('lua x = drive:read("amps") * 2\nlua drive:write("amps", x)\n=x + 1 == 6, "\\27"\nget amps')
        self.assertEqual(done.stdout, "true\t\\x1B\namps = 5 µA\n")
        self.assertIn("near '='", self.shell("= x = 5", status=1).stderr)
        self.assertIn("broken", self.shell('lua error("broken")\nget amps', status=1).stderr)


class OnATerminal(ShellCase):
    def open(self, *options, file="d.xml", bus="sim", **keywords):
        self.terminal = Terminal(self, "shell", file, "--bus", bus, *options, **keywords)
        self.terminal.expect(PROMPT)
        return self.terminal

    def enter(self, keys):
        """Returns what the line prints, and the next prompt."""
        self.terminal.send(keys + "\r")
        self.terminal.expect("\n")
        return plain(self.terminal.expect(PROMPT))

    def history(self):
        return (self.folder / "state/drivekit/history").read_text(encoding="utf-8").splitlines()

    def test_completion(self):
        self.open(env={"LC_ALL": "C"})
        cases = [("ge\tAM\t", "get amps"), ("set mo\tprofile v\t", "set mode Profile velocity"),
                 ("set mode=p\tp\t", "set mode=Profile position"), ("set mode ü\t", "set mode Überlast"),
                 ("set flags sw\t|q\t", "set flags Switch on|Quick stop"), ("get --raw p\t", "get --raw p41"),
                 ("ls d\tmo\t", "ls Drive/Motor data/"), ("ls -v /Drive/i/\t", "ls -v /Drive/I/O/"),
                 ("help in\t", "help info"), ('=#"am\t"', '=#"amps"')]
        for keys, _ in cases:
            self.enter(keys)
        self.assertEqual(self.history(), [line for _, line in cases])

    def test_candidates_are_listed_without_hidden_ones(self):
        terminal = self.open("--level", 6)
        terminal.send("get " + TAB)
        self.assertRegex(terminal.expect(PROMPT + "get "), r"amps +mode +flags +title +p41 +second\s")

    def test_many_candidates_are_counted(self):
        self.file("big.xml", description("".join(item(f"p{i}", hex(0x2000 + i)) for i in range(3000)),
                                         "".join(var(f"v{i}", f"p{i}") for i in range(3000))))
        terminal = self.open(file="big.xml")
        terminal.send("get v" + TAB)
        terminal.expect("and 2900 more")

    def test_the_prompt_shows_the_menu_and_no_text_controls_the_terminal(self):
        terminal = self.open()
        self.assertEqual(self.enter("cd Drive/motor data"), "node 1:/Drive/Motor data> ")
        self.assertEqual(self.enter("cd ../m_evil"), r"node 1:/Drive/\u009B31m\rx> ")
        for keys in ("cd ../", "set mode "):
            terminal.send(keys + TAB)
            terminal.expect("\n" + r"\r*" + PROMPT)
            self.enter(CTRL_U)
        for line in ("ls ..", "info mode p41", "find p41", "set mode 4", "get mode", "ls -v .."):
            self.enter(line)
        self.assertNotIn("\x9b", terminal.output)

    def test_ctrl_c_drops_the_line_every_time(self):
        terminal = self.open()
        for _ in range(3):
            terminal.send("set amps 9")
            terminal.expect("amps 9")
            terminal.send(CTRL_C)
            terminal.expect(PROMPT)
            self.assertIn("amps = 2.5 µA", self.enter("get amps"))
        for _ in range(20):
            terminal.process.send_signal(signal.SIGINT)
        terminal.process.terminate()
        terminal.wait(status=0)

    def test_ctrl_c_ends_an_access_every_time(self):
        terminal = self.open("--fault", "loss=100%", "--timeout", 60000, "--trace")
        for _ in range(3):
            terminal.send("get amps\r")
            terminal.expect("601#40")
            terminal.send(CTRL_C)
            self.assertIn("interrupted", terminal.expect(PROMPT))

    def test_ctrl_c_ends_lua_every_time(self):
        terminal = self.open()
        for _ in range(3):
            terminal.send("lua print(6 * 7) while true do end\r")
            terminal.expect("42")
            terminal.send(CTRL_C)
            self.assertIn("interrupted", terminal.expect(PROMPT))
        self.assertIn("2.5", self.enter('= drive:read("amps")'))

    def test_every_end_restores_the_terminal(self):
        for end in (CTRL_D, "quit\r", None):
            terminal = self.open()
            self.assertIn("no command", self.enter("nonsense"))
            if end:
                terminal.send(end)
            else:
                terminal.process.terminate()
            terminal.wait()
            self.assertEqual(terminal.modes()[3] & (termios.ECHO | termios.ICANON), termios.ECHO | termios.ICANON)

    def test_a_byte_that_is_not_utf8_does_not_vanish(self):
        terminal = self.open()
        terminal.send(b"set p41 1\xb52\r")
        terminal.expect("not UTF-8")
        terminal.expect(PROMPT)
        self.assertIn("p41 = 0", self.enter("get p41"))

    def test_history_lasts_and_is_bounded(self):
        self.file("state/drivekit/history", "".join(f"set p41 {i}\n" for i in range(1500)))
        self.open()
        self.enter("set amps 3 µA")
        self.assertEqual((len(self.history()), self.history()[0]), (1000, "set p41 501"))
        self.open()
        self.enter(UP)
        self.assertIn("amps = 3 µA", self.enter("get amps"))

    def test_the_bus_runs_while_the_prompt_waits(self):
        terminal = self.open("--trace", "--node", 5, "--protocol", "devicenet", file=FIXTURES / "devicenet/slave.xml")
        self.assertIn("p_ramp = ", self.enter("get p_ramp"))
        terminal.expect(r"#[0-9A-F]{2}0E01")  # the keep-alive, which reads the identity object

    def test_a_lost_link_is_told_at_the_prompt(self):
        sim = self.start("sim", "d.xml", "--bus", "slcan:pty")
        terminal = self.open(bus="slcan:" + sim.stdout.readline().strip())
        self.assertIn("amps = 2.5", self.enter("get amps"))
        sim.terminate()
        terminal.expect("start the shell again")
        terminal.expect(PROMPT)
        self.assertIn("Drive/", self.enter("ls"))
