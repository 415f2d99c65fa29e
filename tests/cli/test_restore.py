"""`drivekit restore`. The frames on the bus are the witness of what was written."""
import itertools
import json

from harness import IDENTITY, description, item, var
from pdo_drive import mappable, pdo, setting
from restore_case import RestoreCase, dcf

I16, U8, U16, U32 = 3, 5, 6, 7
INVALID = 0x80000000
ACME = IDENTITY.replace("<vendor>", '<vendor vendorID="7">').replace("<designation>", '<designation deviceID="9">')
PDO_VALUES = {(0x1800, 1): (U32, 0x285), (0x1800, 2): (U8, 1), (0x1800, 5): (U16, 0), (0x1A00, 0): (U8, 2),
              (0x1A00, 1): (U32, 0x20020010), (0x1A00, 2): (U32, 0x20010010), (0x2001, 0): (I16, 30)}
OLD_VALUES = {**PDO_VALUES, (0x1800, 1): (U32, 0x185), (0x1800, 2): (U8, 255), (0x1A00, 1): (U32, 0x20010010),
              (0x1A00, 2): (U32, 0x20020010), (0x2001, 0): (I16, 10)}
PDO_ORDER = [(0x2001, 0, 30), (0x1800, 1, INVALID | 0x185), (0x1A00, 0, 0), (0x1A00, 1, 0x20020010),
             (0x1A00, 2, 0x20010010), (0x1A00, 0, 2), (0x1800, 2, 1), (0x1800, 1, 0x285)]


def drive(items="", variables="", **methods):
    items = (pdo(0x1800, 0x185, 255, [0x20010010, 0x20020010]) + setting(0x1010, 1, "unsigned32", 1) +
             mappable("p_ramp", "0x2001,0", "integer16", 10) + mappable("p_gain", "0x2002,0", "integer16", 1) +
             item("p_control", "0x6040,0", "unsigned16") + item("p_status", "0x6041,0", "unsigned16", "RO") + items)
    variables = var("ramp", "p_ramp", '<limits><minval val="0"/><maxval val="50"/></limits><unit>s</unit>'
                    "<scalingFactor>0.5</scalingFactor>") + var("gain", "p_gain") + variables
    code = "".join(f'<method uniqueID="{name}" lang="LUA"><![CDATA[local name, value = ...\n{source}]]></method>'
                   for name, source in methods.items())
    return description(items, variables, f"<methodList>{code}</methodList>" if code else "", identity=ACME)


class Base(RestoreCase):
    def open(self, *arguments, **methods):
        self.simulate(self.file("drive.xml", drive(*arguments, **methods)), "--node", 5)

    def saved(self, values, name="saved.dcf", **keywords):
        values = {(key, 0) if isinstance(key, int) else key: value if isinstance(value, tuple) else (I16, value)
                  for key, value in values.items()}
        return self.file(name, dcf(values, **{"vendor": 7, "product": 9, **keywords}))

    def refused(self, saved, words, *options):
        self.assertIn(words, self.restore(saved, *options, status=1).stderr)
        self.assertEqual(self.written, [])


class Settings(Base):
    def test_only_what_differs_is_written_and_a_dry_run_writes_nothing(self):
        self.open()
        saved = self.saved({0x2001: 25, 0x2002: 1})
        self.assertIn("ramp [0x2001,0]: 5 s -> 12.5 s", self.restore(saved, "--dry-run", "--store").stdout)
        self.assertEqual(self.written, [])
        self.assertIn("1 of 2 settings changed", self.restore(saved).stdout)
        self.assertEqual(self.written, [(0x2001, 0, 25)])
        self.restore(saved, "--store")
        self.assertEqual(self.written, [(0x1010, 1, 0x65766173)])

    def test_drivepar_and_xdc_are_restored_and_held_to_the_limits(self):
        forms = {
            "DRIVEPAR.TXT": "; axis 5\r\n0x2001,0={}\r\n0x2002,0=-2\r\n",
            "a.xdc": "<ISO15745Profile><ProfileBody><ApplicationLayers><CANopenObjectList>" + "".join(
                f'<CANopenObject index="{index}" name="o{index}" objectType="7" dataType="0003" accessType="rw" '
                f'actualValue="{value}"/>' for index, value in ((2001, "{}"), (2002, -2))) +
            "</CANopenObjectList></ApplicationLayers></ProfileBody></ISO15745Profile>"}
        for name, text in forms.items():
            with self.subTest(name):
                self.open()
                self.refused(self.file(name, text.format(101)), "outside the range")
                self.restore(self.file(name, text.format(25)))
                self.assertEqual(self.written, [(0x2001, 0, 25), (0x2002, 0, 0xFFFE)])

    def test_a_number_that_is_read_as_octal_is_pointed_out(self):
        self.open()
        saved = self.saved({0x2001: "010"})
        self.assertIn("octal", self.restore(saved).stderr)
        self.assertEqual(self.written, [(0x2001, 0, 8)])

    def test_one_bad_value_stops_all(self):
        self.open()
        self.refused(self.saved({0x2002: 5, 0x2001: 101}), "50.5 s is outside the range 0 to 50 s", "--force")
        self.refused(self.saved({0x2001: 5, 0x2002: (U32, 70000)}), "does not fit")
        self.refused(self.saved({0x2001: 5, 0x2002: "many"}), "gain")
        self.refused(self.saved({0x3000: 5}), "no value for any setting")

    def test_identity(self):
        self.open()
        self.refused(self.saved({0x2002: 5}, vendor=8), "vendor 0x8, but the drive is of vendor 0x7")
        self.refused(self.saved({0x2002: 5}, product=8), "product 0x8")
        self.path = self.file("other.xml", drive().replace('deviceID="9"', 'deviceID="3"'))
        self.refused(self.saved({0x2002: 5}), "the description is of product 0x3")
        self.restore("saved.dcf", "--force")
        self.assertEqual(self.written, [(0x2002, 0, 5)])

    def test_an_enabled_drive_is_refused_even_with_force(self):
        self.open()
        self.on_drive("write", "0x6040,0=6", "0x6040,0=15")
        self.refused(self.saved({0x2002: 5}), "operation enabled", "--force")

    def test_commands_are_never_written(self):
        commands = [0x1013, 0x1F51, 0x1F80, 0x1201, 0x6042, 0x6071, 0x607A, 0x60B1, 0x60FE, 0x60FF, 0x6200, 0x6411,
                    0x6840, 0x687A, 0x98FF]
        self.open("".join(item(f"p{index:X}", f"{index:#x},0") for index in commands + [0x2010]) +
                  item("p_kept", "0x2011,0").replace(" access=", ' objFlags="1" access='),
                  var("live", "p2010", '<classList><class c="DYNAMIC"/></classList>'))
        values = {**dict.fromkeys(commands + [0x2010, 0x2011, 0x2002], 15), 0x6040: (U16, 15), (0x1010, 1): (U32, 5)}
        self.restore(self.saved(values), "--also", "*", "--force")
        self.assertEqual(self.written, [(0x2002, 0, 15)])

    def test_guesses_are_listed_and_can_be_overruled(self):
        names = ["JogForward", "motor_enable", "Speed_set_point", "CAN_NodeID", "mapped", "setpoint_filter",
                 "filter_enable", "start_voltage"]
        self.open("".join(item(name, f"{0x2100 + n:#x},0") for n, name in enumerate(names[:-1])) +
                  item(names[-1], "0x2107,0", body='<property name="restore" value="yes"/>') +
                  pdo(0x1400, 0x205, 255, [0x21040010]))
        saved = self.saved(dict.fromkeys(range(0x2100, 0x2108), 1))
        self.assertEqual(self.restore(saved).stdout.count("held back   "), 5)
        self.assertEqual([index for index, _, _ in self.written], [0x2105, 0x2106, 0x2107])
        self.restore(saved, "--also", "jog*|0x2104,0", "--exclude", "mapped")
        self.assertEqual(self.written, [(0x2100, 0, 1)])
        self.refused(saved, 'matches "mapepd"', "--exclude", "mapepd")
        self.restore(saved, "--exclude", "mapped", "--exclude", "gain", status=2)

    def test_set(self):
        self.open(item("p_a", "0x2100,0"), var("a", "p_a", "<paramsetList><set>2</set></paramsetList>"))
        self.restore(self.saved({0x2100: 1, 0x2002: 2}), "--set", 1)
        self.assertEqual(self.written, [(0x2002, 0, 2)])


class Pdos(Base):
    def test_order(self):
        self.open()
        self.restore(self.saved(PDO_VALUES))
        self.assertEqual(self.written, PDO_ORDER)

    def test_cob_ids_move_to_the_node(self):
        self.open(setting(0x1014, 0, "unsigned32", 0x81) + pdo(0x1400, 0x205, 255, []))
        self.restore(self.saved({(0x1800, 1): (U32, 0x183), 0x1014: (U32, 0x83), (0x1400, 1): (U32, 0x184)}, node=3))
        self.assertEqual(self.written, [(0x1014, 0, INVALID | 0x81), (0x1400, 1, INVALID | 0x205), (0x1014, 0, 0x85),
                                        (0x1400, 1, 0x184)])

    def test_what_cannot_be_done_is_refused(self):
        self.open()
        self.refused(self.saved(PDO_VALUES), "0x1800,1 must be switched off", "--exclude", "0x1800,1")
        self.refused(self.saved({(0x1800, 1): (U32, 0x185), (0x1A00, 1): (U32, 0x20020010)}), "0x1A00,0 must be")
        self.refused(self.saved({(0x1800, 1): (U32, 0x606)}), "an SDO")
        self.refused(self.saved({**PDO_VALUES, (0x1A00, 1): (U32, 0x20020040)}), "80 bits")

    def test_a_link_lost_at_any_request(self):
        self.open()
        new, old = self.saved(PDO_VALUES), self.saved(OLD_VALUES, "old.dcf")
        names = [f"{index:#x},{sub}" for index, sub in PDO_VALUES]
        seen = set()
        for request, delivered in ((n, late) for n in itertools.count(1) for late in (False, True)):
            with self.subTest(request=request, delivered=delivered):
                status, output, reached = self.restore_until(request, delivered, new, "--json", "--store")
                report = json.loads(output)
                self.assertEqual((status, report["complete"]), (0, True) if status == 0 else (3, False))
                outcomes = [step["outcome"] for step in report["steps"]] + [report["store"]]
                sure, perhaps = outcomes.count("written"), outcomes.count("perhaps written")
                self.assertEqual(outcomes[:sure + perhaps], ["written"] * sure + ["perhaps written"] * perhaps)
                self.assertTrue(sure <= len(reached) <= sure + perhaps <= sure + 1, (outcomes, reached))
                self.assertEqual(reached, (PDO_ORDER + [(0x1010, 1, 0x65766173)])[:len(reached)])
                seen.add((sure, perhaps))
                self.restore(new)
                self.assertEqual(self.raw(*names), [value for _, value in PDO_VALUES.values()])
                self.restore(old)
            if status == 0 or request > 100:
                break
        self.assertEqual(seen, {(n, maybe) for n in range(9) for maybe in (0, 1)} | {(9, 0)})


class Methods(Base):
    def test_a_guard_refuses_before_the_first_write(self):
        self.open(item("p_a", "0x2100,0"), var("a", "p_a") + var("b", "p_a", '<preWriteFunc ref="m"/>'),
                  m='if value > 5 then error("too hot") end')
        self.refused(self.saved({0x2100: 6, 0x2002: 2}), "too hot")
        self.restore(self.saved({0x2100: 5}))
        self.assertEqual(self.written, [(0x2100, 0, 5)])

    def test_conversions(self):
        self.open(item("p_a", "0x2100,0") + item("p_b", "0x2101,0"),
                  var("a", "p_a", '<postReadFunc ref="down"/><preWriteFunc ref="up"/>') +
                  var("b", "p_b", '<preWriteFunc ref="up"/>'), up="return value + 40", down="return value - 40")
        self.refused(self.saved({0x2101: 100}), "would change the saved value 100 to 140")
        self.restore(self.saved({0x2100: 100}))
        self.assertEqual(self.written, [(0x2100, 0, 100)])

    def test_computed_limits_see_the_restored_values(self):
        self.open(item("p_a", "0x2100,0") + item("p_b", "0x2101,0"),
                  var("a", "p_a", '<limits funcRef="by_b"/>') + var("b", "p_b", '<limits funcRef="by_gain"/>'),
                  by_b='return 0, drive:read("b")', by_gain='return 0, drive:read("gain")')
        self.refused(self.saved({0x2100: 9, 0x2101: 8, 0x2002: 20}), "9 is outside the range 0 to 8")
        self.restore(self.saved({0x2100: 7, 0x2101: 8, 0x2002: 20}))
        self.assertEqual(self.written, [(0x2002, 0, 20), (0x2101, 0, 8), (0x2100, 0, 7)])
        self.refused(self.saved({0x2100: 6, 0x2101: 5}), "6 is outside the range 0 to 5")

    def test_post_write_runs_once_but_cannot_command(self):
        self.open(item("p_a", "0x2100,0") + item("p_b", "0x2101,0"),
                  var("a", "p_a", '<postWriteFunc ref="copy"/>') + var("b", "p_b", '<postWriteFunc ref="go"/>'),
                  copy='drive:write("gain", value)', go='drive:write("0x6040,0", 15)')
        self.refused(self.saved({0x2101: 1}), "not even a method may write 0x6040,0")
        self.restore(self.saved({0x2100: 4}), "--dry-run")
        self.assertEqual(self.written, [])
        self.assertIn("a method wrote 0x2002,0", self.restore("saved.dcf").stderr)
        self.assertEqual(self.written, [(0x2100, 0, 4), (0x2002, 0, 4)])

    def test_a_value_that_does_not_stay_fails_and_nothing_is_stored(self):
        self.open(item("p_a", "0x2100,0") + item("p_b", "0x2101,0"),
                  var("a", "p_a", '<postWriteFunc ref="undo"/>') + var("b", "p_b", '<postWriteFunc ref="spoil"/>'),
                  undo='drive:write("0x2100,0", 3, {raw = true})', spoil='drive:write("gain", 9)')
        done = self.restore(self.saved({0x2101: 4, 0x2002: 1}), "--store", status=3)
        self.assertIn("gain: after all writes the drive holds 9, not 1", done.stderr)
        self.assertNotIn(0x1010, [index for index, _, _ in self.written])
        done = self.restore(self.saved({0x2100: 4}), status=3)
        self.assertIn("a: after the write the drive holds 3, not 4", done.stderr)

    def test_members_guard_their_word(self):
        self.open(item("p_word", "0x2100,0", "unsigned16", body=item("p_high", "1.0", "unsigned8")),
                  var("high", "p_high", '<preWriteFunc ref="m"/>'), m='error("locked at " .. value)')
        self.refused(self.saved({0x2100: (U16, 0x0301)}), "locked at 3")
        self.restore(self.saved({0x2100: (U16, 0x0001)}))
        self.assertEqual(self.written, [(0x2100, 0, 1)])
