"""The state-machine module, the example scripts and the tutorial."""
import os
import re
import signal
import subprocess

from harness import BUILD, ROOT, Case

SERVO = ROOT / "docs/examples/servo.eds"
EXAMPLES = ROOT / "lua/examples"
PRELUDE = 'local dk, cia402 = require "drivekit", require "drivekit.cia402"\n'

# A drive that shows the given status words in turn, and prints what it is sent.
SCRIPTED = """
local function scripted(...)
    local words = {...}
    return {
        has = function() return true end,
        info = function() return {} end,
        read = function(_, name)
            return name == "0x603F,0" and 0x4310 or #words > 1 and table.remove(words, 1) or words[1]
        end,
        write = function(_, _, word) io.write(("%02X "):format(word)) end,
    }
end
"""


class Module(Case):
    def lua(self, text, *options, status=0):
        return self.drivekit("run", SERVO, self.file("a.lua", PRELUDE + SCRIPTED + text), "--profile", "cia402",
                             "--bus", "sim", *options, status=status)

    def test_the_standards_commands_for_its_status_words(self):
        for call, words, sent in (("enable()", "0x250, 0x250, 0x231, 0x233, 0x237", "06 07 0F "),
                                  ("enable()", "0x217, 0x240, 0x221, 0x223, 0x227", "00 06 07 0F "),
                                  ("enable()", "0x237", ""),
                                  ("disable()", "0x237, 0x237, 0x233, 0x233, 0x250", "07 00 "),
                                  ("disable()", "0x250", "00 "),
                                  ("quick_stop()", "0x237, 0x217, 0x617", "02 "),
                                  ("fault_reset()", "0x21F, 0x218, 0x218, 0x250", "00 80 00 "),
                                  ("fault_reset()", "0x237", "")):
            self.assertEqual(self.lua(f"cia402.new(scripted({words})):{call}").stdout, sent, words)

    def test_a_drive_that_does_not_follow(self):
        done = self.lua("cia402.new(scripted(0x221, 0x223), {bits = 0x70}):enable(0.5)", status=3)
        self.assertEqual(done.stdout, "07 7F 00 ")
        self.assertIn("did not enable within 0.5 s; its state is switched_on (status word 0x0223)", done.stderr)
        self.assertIn("0x4310 temperature", self.lua("cia402.new(scripted(8)):fault_reset(0.01)", status=3).stderr)

    def test_a_fault_is_decoded_and_reset(self):
        done = self.lua("""
            local axis = cia402.new(drive)
            axis:state()
            print(axis:state(), select(2, pcall(axis.enable, axis)).message)
            axis:fault_reset()
            axis:enable()
            print((axis:state()))""", "--fault", "trip=1:0x2310")
        self.assertRegex(done.stdout, r"^fault\t.*has a fault: 0x2310 .*(?i:current).*\nenabled\n$")


class Examples(Case):
    def setUp(self):
        super().setUp()
        simulator = self.start("sim", SERVO, "--bus", "slcan:pty", "--nodes", "1-2", stderr=subprocess.DEVNULL)
        self.bus = "slcan:" + simulator.stdout.readline().strip()
        self.options = ["--profile", "cia402", "--bus", self.bus]

    def read(self, name, node=1):
        return self.json("read", SERVO, name, *self.options, "--node", node)[0]["value"]

    def test_ctrl_c_disables_a_spinning_motor(self):
        process = self.start("run", SERVO, EXAMPLES / "spin.lua", *self.options, "--", 300, 600)
        self.assertIn("turning at", process.stdout.readline())
        process.send_signal(signal.SIGINT)
        self.assertNotEqual(process.wait(60), 0)
        self.assertEqual(self.read("statusword") & 0x4F, 0x40)

    def test_log(self):
        rows = self.drivekit("run", SERVO, EXAMPLES / "log.lua", *self.options, "--", 2, "max_torque").stdout
        self.assertRegex(rows, r'^seconds,"max_torque \[%\]"\n(\d+\.\d{3},100(\.0)?\n){2}$')

    def test_end_of_line(self):
        command = ["run", SERVO, EXAMPLES / "end_of_line.lua", "--profile", "cia402", "--bus", "sim"]
        self.assertEqual(self.drivekit(*command).stdout.count("PASS"), 5)
        self.assertRegex(self.drivekit(*command, "--fault", "trip=4", status=1).stdout, "FAIL enables: .*0x2310")

    def test_one_recipe_on_many_drives(self):
        done = self.drivekit("run", SERVO, EXAMPLES / "recipe.lua", "--bus", "sim", "--", SERVO, self.bus, 1, 3, 2,
                             status=1)
        self.assertRegex(done.stdout, "^node 1: done\nnode 3: .*did not answer.*\nnode 2: done\n$")
        self.assertEqual([self.read("max_torque", node) for node in (1, 2)], [80, 80])


class Tutorial(Case):
    def test_its_commands_print_what_it_shows(self):
        page = (ROOT / "docs/tutorial.md").read_text()
        script = "".join(re.findall(r"```sh\n(.*?)```", page, re.S)).replace("$PWD/build", str(BUILD))
        done = subprocess.run(["bash", "-ec", "trap 'kill $(jobs -p) || true' EXIT\n" + script], cwd=ROOT, text=True,
                              env=dict(os.environ, work=str(self.folder)), stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, timeout=300)
        self.assertEqual(done.returncode, 0, done.stdout)
        for line in "".join(re.findall(r"```text\n(.*?)```", page, re.S)).splitlines():
            self.assertIn(line, done.stdout.splitlines())
        self.assertRegex(done.stdout, r"turning at 1[45]\d\d")
