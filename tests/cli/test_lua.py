"""The `drivekit` Lua module, in `drivekit run` and in a stock lua5.4."""
import os
import re
import shutil
import signal
import subprocess

import pdo_drive
from harness import BUILD, DRIVEKIT, ROOT, Case, description, item, var

MODULE = BUILD / "lua" / "drivekit.so"
INVERTER = ROOT / "docs" / "examples" / "inverter.xml"
XTRAPULS = ROOT / "dictionaries" / "infranor-xtrapuls" / "xtrapuls.xml"
EDS = ("[FileInfo]\n[DeviceInfo]\nVendorNumber=119\nProductNumber=2\n"
       "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue=7\n"
       "[1018]\nParameterName=Identity\nObjectType=9\n" +
       "".join(f"[1018sub{sub}]\nParameterName=Id {sub}\nDataType={7 if sub else 5}\nAccessType=ro\n"
               f"DefaultValue={value}\n" for sub, value in enumerate((2, 119, 2))))
# One line, so that a test's own lines count from 2.
PRELUDE = ('local dk = require "drivekit" local drive = drive or dk.open("d.xml", {bus = "sim", nodes = "1-3"}) '
           'local function try(...) local _, e = pcall(...) print(type(e) == "userdata" and e.code or e) return e end '
           'local function up() print("up") io.flush() end '
           'local function halt() drive:write("speed_setpoint", 7) drive:wait("speed_setpoint", 7, 5) dk.sleep(0.01) '
           'print(drive:text("heatsink")) end local function guard() return setmetatable({}, {__close = halt}) end\n')
HALTED = "-40 °C\n"


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


class Base(Case):
    stock = False

    def setUp(self):
        super().setUp()
        shutil.copy(INVERTER, self.folder / "d.xml")

    def launch(self, source, env=None, name="s.lua"):
        self.file(name, PRELUDE + source)
        command = [DRIVEKIT, "run", "d.xml", name, "--bus", "sim", "--nodes", "1-3"]
        env = {**os.environ, "DRIVEKIT_BUS": "", **(env or {})}
        if self.stock:
            # A sanitizer's runtime must be loaded before all else.
            command = ["lua5.4", name]
            runtimes = re.findall(r"=> (\S*libasan\S*)", output("ldd", MODULE))
            env.update(LUA_CPATH_5_4=f"{MODULE.parent}/?.so", LD_PRELOAD=" ".join(runtimes))
        process = subprocess.Popen(command, cwd=self.folder, env=env, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, encoding="utf-8")
        self.addCleanup(self.stop, process)
        return process

    def finish(self, process, status):
        printed, self.stderr = process.communicate(timeout=60)
        self.assertEqual(process.returncode, status, printed + self.stderr)
        return printed

    def lua(self, source, status=0, **keywords):
        return self.finish(self.launch(source, **keywords), status)

    def check(self, source, *lines, **keywords):
        self.assertEqual(self.lua(source, **keywords).replace("\t", " ").splitlines(), list(lines))

    def interrupt(self, source, number=signal.SIGINT):
        process = self.launch(source)
        self.assertEqual(process.stdout.readline(), "up\n")
        process.send_signal(number)
        printed = self.finish(process, 1 if self.stock else 3)
        self.assertIn("interrupted", self.stderr)
        return printed


class Both:
    def test_several_drives_on_one_bus(self):
        self.check("""local second = drive.bus:drive(drive.description, {node = 2})
            local third = drive.bus:drive("d.xml", {node = 3.0, lang = "de"})
            second:write("speed_setpoint", 20)
            print(drive:read("speed_setpoint"), second:read("speed_setpoint"), third:read("speed_setpoint"))
            print(drive.node, second.node, second.bus == drive.bus, third:info("status").label, third)
            for _, node in ipairs(drive.bus:scan()) do print(node.node) end
            print(#drive.bus:scan{nodes = {1, 3}})""",
                   "0 20 0", "1 2 true Statuswort drive (canopen/3)", "1", "2", "3", "2")

    def test_browsing(self):
        self.check("""for _, it in ipairs{drive, dk.load("d.xml")} do
              local i, top = it:info("speed_setpoint"), it:menus()[1]
              print(i.name, i.label, i.address, i.type, i.access, i.min, i.max, i.unit, i.classes[1], i.enum)
              i = it:info("0x2000,1") print(i.name, i.default, i.scale, i.access)
              local mode, bit = it:info("control_mode").enum[2], it:info("status").enum[3]
              print(mode.value, mode.label, bit.bit, bit.label, it:has("status"), it:has("stat"), #it:variables())
              print(table.concat(it:variables("*CURRENT*"), ","), top.label, #top.variables, top.menus[1].variables[3])
              try(it.info, it, "stat")
            end""", *2 * ["speed_setpoint Speed setpoint 0x6042,0 integer16 rw -3000 3000 rpm OPERATE nil",
                          "rated_current 4.2 0.1 ro", "1 vector 3 fault true false 6",
                          "rated_current,current_limit Drive 3 control_mode", "name"])

    def test_patterns_are_those_of_list(self):
        self.check('print(drive:variables("heat_sink")[1], drive:variables("8192,2")[1])', "heatsink current_limit")

    def test_text_and_waiting(self):
        self.check("""print(drive:text("control_mode"), drive:text("rated_current"))
            print(drive:wait("control_mode", "V/f", 0), drive:wait("rated_current", 4.2, 0), drive:wait("status", 0),
                  drive:wait("rated_current", "4.2 A", 0), drive:wait("heatsink", function(c) return c < 0 end, 0))
            local looks = 0
            print(drive:wait(function(d) looks = looks + 1 return looks == 3 and d.node end, math.huge))
            local began = dk.now()
            print(try(drive.wait, drive, "control_mode", "vector", 0.05).message, dk.now() - began >= 0.05)
            print(try(drive.wait, drive, "speed_setpoint", 0).message:match("its last.*"))
            try(drive.wait, drive, "control_mode", "vektor", 1000)
            print(pcall(drive.wait, drive, "status", nil, 1) or pcall(drive.wait, drive, "status", 1, "ready"))""",
                   "V/f 4.2 A", "0 4.2 1 4.2 -40", "1", "timeout",
                   "control_mode of node 1 did not become vector within 0.05 s; its last value was 0 (V/f) true",
                   "timeout", "its last value was 0 rpm", "value", "false")

    def test_waiting_for_a_bit_ignores_the_others(self):
        self.file("on.xml", INVERTER.read_text("utf-8").replace("<defaultvalue>1<", "<defaultvalue>5<"))
        self.check("""local d = dk.open("on.xml", {bus = "sim"})
            for _, value in ipairs{"enabled", "ready|enabled", 5, "enabled|fault", 4, "4"} do
              try(d.wait, d, "status", value, 0)
            end""", "5", "5", "5", "timeout", "timeout", "timeout")

    def test_nmt(self):
        self.check("""local second = drive.bus:drive(drive.description, {node = 2})
            drive:nmt("start") print(drive:nmt_state(), second:nmt_state())
            drive.bus:nmt("stop", 2) print(drive:nmt_state(), second:nmt_state())
            print((pcall(drive.bus.nmt, drive.bus, "reset"))) try(drive.nmt, drive, "go")
            drive.bus:nmt("preop", "all") print(drive:nmt_state(), second:nmt_state())""",
                   "operational pre-operational", "operational stopped", "false", "usage",
                   "pre-operational pre-operational")

    def test_process_data_and_sleep_runs_every_bus(self):
        self.file("p.xml", pdo_drive.drive())
        self.check("""local function open(log) return dk.open("p.xml", {bus = "sim", node = 5, capture = log}) end
            local a <close>, b = open("a"), open("b")
            try(a.start_io, a, {outputs = {speed = 1501}, start = true})
            print((pcall(a.start_io, a, {period = 0.01})))
            a:start_io{start = true, outputs = {speed = -100.5, mode = 1}}
            b:start_io{start = true, period = 5, sync = true}
            print(a:read("heat"), a:wait("speed", -100.5, 20))
            a:write("speed", 2) a:stop_io() a:write("speed", 3) dk.sleep(0.5) b:close()""",
                   "limit", "false", "-5.5 -100.5")
        first, second = ([line.split()[2] for line in (self.folder / log).read_text().splitlines()] for log in "ab")
        self.assertEqual([frame for frame in first if frame.startswith(("000#", "205#", "605#2B"))],
                         ["000#0105", "205#0137FF", "205#010400", "605#2B01200006000000"])
        self.assertGreater(second.count("080#"), 12)

    def test_a_served_bus_is_free_at_once_after_close(self):
        port = self.start("sim", "d.xml", "--bus", "slcan:pty").stdout.readline().strip()
        self.check(f"""for speed = 1, 3 do
              local d <close> = dk.open("d.xml", {{bus = "slcan:{port}", timeout = 20000}})
              print(d:read("speed_setpoint"), #d.bus:scan{{nodes = 1}}) d:write("speed_setpoint", speed)
            end""", "0 1", "1 1", "2 1")

    def test_files(self):
        self.check(f"""local d = dk.open([[{XTRAPULS}]], {{bus = "sim"}})
            d:put_file("a.bin", "x\\0\\255")
            print(d:files()[1].name, d:files()[1].size, d:get_file("A.BIN"):byte(1, -1))
            print((pcall(d.put_file, d, "a.bin", "new"))) d:put_file("a.bin", "new", {{replace = true}})
            print(d:get_file("a.bin")) d:remove_file("a.bin") print(#d:files())
            print(select(2, pcall(d.get_file, d, "far too long")).message:match("8%.3"))""",
                   "A.BIN 3 120 0 255", "false", "new", "0", "8.3")

    def test_identity_and_auto(self):
        self.file("library/r.eds", EDS)
        source = """local bus = dk.bus("sim", {description = "library/r.eds", nodes = 4})
            local d = bus:drive("auto", {node = 4}) local who = d:identity()
            print(who.node, who.vendor_id, who.product_id, who.device_type, who.serial, d:has("0x1018,2"))"""
        self.check(source, "4 119 2 7 nil true", env={"DRIVEKIT_PATH": "library"})
        self.file("library/twin.eds", EDS)
        self.lua(source, status=1, env={"DRIVEKIT_PATH": "library"})
        self.assertIn("s.lua:3: auto will not choose for node 4", self.stderr)

    def test_bad_options_and_files_say_why(self):
        self.file("bad.xml", description("", var("x", "nowhere")))
        cases = {'dk.open("d.xml")': "DRIVEKIT_BUS", 'dk.open("d.xml", {bus = "sim", nod = 2})': "did you mean 'node'",
                 'dk.load("d.xml", {node = 1.5})': "not '1.5'", 'dk.load("d.xml", {node = {1, 2}})': "one value",
                 'dk.load("d.xml", {lang = true})': "cannot be a boolean", 'dk.load("none.xml")': "none.xml",
                 'dk.load("bad.xml")': "bad.xml:", 'dk.bus("sim")': "needs a description", "dk.sleep(0/0)": "seconds",
                 'drive.bus:drive(drive.description, {methods = "m.lua"})': "loaded already", "drive.close()": "colon",
                 'drive.bus:drive("d.xml", {node = 200})': "200", 'dk.load("d.xml", {include = {a = 1}})': "no keys"}
        lines = self.lua("".join(f"print(select(2, pcall(function() {call} end)))\n" for call in cases)).splitlines()
        self.assertEqual(len(lines), len(cases))
        for number, (line, words) in enumerate(zip(lines, cases.values()), 2):
            self.assertIn(words, line)
            self.assertIn(f"s.lua:{number}: ", line)
        self.check('print(dk.open("d.xml").node)', "1", env={"DRIVEKIT_BUS": "sim"})

    def test_errors_of_a_script(self):
        self.check('local e = try(dk.error, "jam", "belt %s")\nprint(e.message, e.file, e.line, e)',
                   "jam", "belt %s s.lua 1 s.lua:1: belt %s")
        self.assertEqual(self.lua('local _ <close> = guard()\ndk.error("timeout", "late")', 1 if self.stock else 3),
                         HALTED)
        self.assertIn("s.lua:3: late", self.stderr)

    def test_handles_close_in_any_order(self):
        self.check("""for _, order in ipairs{"123", "132", "213", "231", "312", "321"} do
              for _, how in ipairs{"close", "collect"} do
                local all = {dk.load("d.xml")}
                all[2] = dk.bus("sim", {description = all[1]}) all[3] = all[2]:drive(all[1])
                for i in order:gmatch(".") do
                  i = tonumber(i)
                  if how == "close" then
                    local h = all[i] h:close() h:close()
                    assert(select(2, pcall(i == 2 and h.scan or h.variables, h)).code == "usage")
                  end
                  all[i] = nil collectgarbage() dk.sleep(0)
                  if all[3] then
                    assert(all[3]:read("heatsink") == -40 and all[3].description:has("status"))
                    all[3].bus:nmt("start", 1)
                  end
                end
              end
            end
            local kept do local d <close> = dk.open("d.xml", {bus = "sim"}) kept = d end
            try(kept.read, kept, "status") try(function() return kept.bus end)
            local d = dk.open("d.xml", {bus = "sim"})
            try(d.wait, d, "status", function() d:close() end, 1)
            local other = drive.bus:drive(drive.description) drive:close() try(drive.read, drive, "status")
            package.loaded.drivekit = nil require("drivekit").sleep(0) print(other:read("status"))""",
                   "usage", "usage", "usage", "usage", "1")

    def test_a_method_gains_nothing(self):
        names = sorted(set(annotated()["drive"]) - {"read", "write", "property"})
        method = (f"for name in ('{' '.join(names)}'):gmatch('%S+') do assert(drive[name] == nil, name) end "
                  "assert(not (require or package or io or debug or os and os.exit or dk)) return 5")
        self.file("m.xml", description(item("p", "0x2000"), var("x", "p", '<postReadFunc ref="m"/>'),
                                       f'<methodList><method uniqueID="m" lang="LUA">{method}</method></methodList>'))
        self.assertIn("put_file", names)
        self.check('print(dk.open("m.xml", {bus = "sim"}):read("x"))', "5")

    def test_ctrl_c_in_a_wait_runs_the_clean_up(self):
        for waiting in ("dk.sleep(1000)", "coroutine.wrap(function() dk.sleep(1000) end)()",
                        'drive:wait("speed_setpoint", 1, 1000)'):
            with self.subTest(waiting):
                self.assertEqual(self.interrupt(f"local _ <close> = guard() up() {waiting}"), HALTED)

    def test_shipped_modules_are_found(self):
        self.assertIn(f"no file '{ROOT}/lua/drivekit/none.lua'", self.lua('print(pcall(require, "drivekit.none"))'))


class Run(Both, Base):
    def test_modules_beside_the_script(self):
        self.file("a;?/near.lua", "return '°'".encode("utf-16"))
        self.file("a;?/deep/er/init.lua", "return 2")
        self.check('print(require "near", (require "deep.er"))', "° 2", name="a;?/s.lua")
        self.lua('require "none"', status=1)
        self.assertIn(f"; no file '{self.folder.resolve()}/none.lua'; ", self.stderr)

    def test_os_exit_cleans_up(self):
        for call in "os.exit(5)", "pcall(os.exit, 5)", "coroutine.wrap(os.exit)(5)":
            self.assertEqual(self.lua(f"local _ <close> = guard() {call} print('on')", status=5), HALTED)

    def test_no_loop_swallows_ctrl_c(self):
        for loop in ("up() while true do end", "up() while true do drive:read('heatsink') end",
                     "while true do\nup()\npcall(dk.sleep, 1000)\nend",
                     "::again:: up() pcall(dk.sleep, 1000) goto again",
                     "up() repeat until pcall(drive.wait, drive, 'speed_setpoint', 1000)",
                     "up() for _ = 1, 1e9 do xpcall(function()\nwhile true do pcall(dk.sleep, 9) end\nend, type) end",
                     "up() while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
                     "up() drive:wait(function() pcall(dk.sleep, 1000) end, 1000)",
                     "drive = dk.open('d.xml', {bus = 'sim'}) local absent = drive.bus:drive('d.xml', {node = 9, "
                     "timeout = 999000}) up() while true do pcall(absent.read, absent, 'status') end"):
            with self.subTest(loop):
                self.assertEqual(self.interrupt(f"local _ <close> = guard()\n{loop}"), HALTED)
        self.assertEqual(self.interrupt("local _ <close> = guard() up() dk.sleep(1000)", signal.SIGTERM), HALTED)

    def test_handlers_use_the_drive_after_ctrl_c(self):
        work = "local function work() up() while true do end end\n"
        self.assertEqual(self.interrupt(work + "try(work)\nfor _ = 1, 2 do\ntry(halt)\nend"),
                         "interrupted\n" + 2 * (HALTED + "nil\n"))
        self.assertEqual(self.interrupt(work + "xpcall(work, halt) pcall(halt)"), 2 * HALTED)
        self.assertEqual(self.interrupt(work + "while true do\nif not pcall(work) then halt() end\nend"), HALTED)
        self.interrupt(work + "pcall(work) drive:write('speed_setpoint', 9000)")
        self.assertIn("interrupted, and then: s.lua:3: speed_setpoint", self.stderr)

    def test_a_second_ctrl_c_ends_the_clean_up(self):
        process = self.launch("pcall(function() up() dk.sleep(1000) end)\nup() while true do pcall(dk.sleep, 9) end")
        for _ in range(2):
            self.assertEqual(process.stdout.readline(), "up\n")
            process.send_signal(signal.SIGINT)
        self.finish(process, -signal.SIGINT)


class Stock(Both, Base):
    stock = True

    def test_the_module_has_one_symbol_and_no_lua_of_its_own(self):
        symbols = output("nm", "-D", "--defined-only", MODULE).splitlines()
        self.assertEqual([line.split()[-1] for line in symbols], ["luaopen_drivekit"])
        self.assertNotIn("liblua", output("ldd", MODULE))

    def test_the_manual_s_example(self):
        example = re.search(r"```lua\n(.*?)```", (ROOT / "docs" / "lua.md").read_text(), re.S)[1]
        self.check(example.replace("docs/examples/inverter.xml", "d.xml"), "1500 rpm")

    def test_annotations_and_manual_match_the_module(self):
        self.file("r.eds", EDS)
        real = {}
        printed = self.lua("""local function show(kind, t) for key in pairs(t) do print(kind, key) end end
            local function functions(handle) return debug.getmetatable(handle).__index end
            show("dk", dk) show("bus", functions(drive.bus)) show("description", functions(drive.description))
            show("drive", select(2, debug.getupvalue(functions(drive), 1)))
            for _, field in ipairs{"node", "bus", "description"} do print("drive", drive[field] and field) end
            for _, name in ipairs(drive:variables()) do show("info", drive:info(name)) end
            show("menu", drive:menus()[1])
            show("identity", dk.open("r.eds", {bus = "sim"}):identity())""")
        for line in printed.splitlines():
            kind, key = line.split()
            real.setdefault(kind, set()).add(key)
        manual, stated = (ROOT / "docs" / "lua.md").read_text(), annotated()
        for kind in "dk", "bus", "description", "drive":
            self.assertEqual(stated[kind], real[kind], kind)
            for key in real[kind]:
                self.assertRegex(manual, rf"`({kind}|{'drive' if kind == 'description' else kind})[.:]{key}\b")
        absent = {"info": {"help"}, "menu": {"help"}, "identity": {"name", "revision", "serial", "problem"}}
        for kind, keys in absent.items():
            self.assertEqual(stated[kind], real[kind] | keys, kind)


def annotated():
    """The fields and functions of each class in lua/meta."""
    classes = {}
    for part in (ROOT / "lua" / "meta" / "drivekit.lua").read_text().split("---@class drivekit")[1:]:
        name = re.match(r"\.?(\w*)", part)[1].lower() or "dk"
        classes[name] = set(re.findall(rf"^(?:---@field |function {name}[.:])(\w+)", part, re.M))
    return classes
