"""`gen c`: headers are compiled and run, against values that are worked out here."""
import random
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from xml.sax.saxutils import escape

from harness import ROOT, SHARED, Case, description, item, needs_shared, var

STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
COMPILERS = [["gcc", "-xc", "-std=c99"], ["g++", "-xc++", "-std=c++11"],
             ["clang", "-xc", "-std=c99"], ["clang++", "-xc++", "-std=c++11"]]
INVERTER = ROOT / "docs" / "examples" / "inverter.xml"
INVALID, HIGH, LOW = 0x06090030, 0x06090031, 0x06090032


def drive(*rows, rest=""):
    """Each row is a variable's name, wire type, item body and variable body."""
    return description("".join(item(f"p{i}", hex(0x2000 + i), row[1], body=row[2]) for i, row in enumerate(rows)),
                       "".join(var(row[0], f"p{i}", row[3]) for i, row in enumerate(rows)), rest)


def enum(name, *entries):
    return (f'<varEnumList><enum name="{name}">' + "".join(
        f'<enumEntry value="{value}"><label xml:lang="en">{label}</label><label xml:lang="de">de{value}</label>'
        "</enumEntry>" for value, label in entries) + "</enum></varEnumList>")


def uses_enum(name, kind="enumerated"):
    return f'<type t="VT_R8" enum="{kind}" enum_ref="{name}"/>'


def scale(factor):
    return f"<scalingFactor>{factor}</scalingFactor>"


def limits(least, greatest):
    return f'<limits><minval val="{least}"/><maxval val="{greatest}"/></limits>'


def eds(*objects):
    return ("[DeviceInfo]\nProductName=Test\n[ManufacturerObjects]\n" + f"SupportedObjects={len(objects)}\n"
            + "".join(f"{i + 1}={0x2000 + i:#x}\n" for i in range(len(objects)))
            + "".join(f"[{0x2000 + i:X}]\nParameterName={name}\nDataType={wire:#06x}\nAccessType=rw\n{rest}\n"
                      for i, (name, wire, rest) in enumerate(objects)))


class GenC(Case):
    def header(self, source, *arguments, name="d.h", prefix="d"):
        path = self.file("source", source) if isinstance(source, str) else source
        self.notes = self.drivekit("gen", "c", path, "--prefix", prefix, "-o", name, *arguments).stderr
        return (self.folder / name).read_text(encoding="utf-8")

    def command(self, *words):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout[-3000:]}{done.stderr[:3000]}")
        return done.stdout

    def compiles(self, name):
        present = [compiler for compiler in COMPILERS if shutil.which(compiler[0])]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda compiler: self.command(*compiler, *STRICT, "-fsyntax-only", name), present))
        if present != COMPILERS:
            self.skipTest("not all of gcc, g++, clang and clang++ are installed")

    def holds(self, *facts, before=""):
        """Each fact is a C expression that must be true."""
        self.file("t.c", '#include "d.h"\n#include <math.h>\n#include <stdio.h>\n#include <string.h>\n'
                  f"int main(void) {{\n{before}\n" + "".join(
                      f'if (!({fact})) printf("{i}\\n");\n' for i, fact in enumerate(facts)) + "return 0; }\n")
        self.command("gcc", "-std=c99", *STRICT, "-Wconversion", "-Wshadow", "t.c", "-o", "t")
        self.assertEqual([facts[int(line)] for line in self.command("./t").split()], [])
        self.compiles("t.c")

    def test_example(self):
        text = self.header(INVERTER)
        self.assertRegex(self.notes, r"not the whole truth \(heatsink and 2 more\)")
        self.assertEqual(text.count("Not the whole truth"), 3)
        self.holds("D_RATED_CURRENT_INDEX == 0x2000 && D_RATED_CURRENT_SUB == 1", "D_RATED_CURRENT_RAW_DEFAULT == 42",
                   "D_RATED_CURRENT_SCALE_NUM == 1 && D_RATED_CURRENT_SCALE_DEN == 10", "D_STATUS_BIT_FAULT == 8",
                   "D_STATUS_ACCESS == DRIVEKIT_READ", '!strcmp(D_HEATSINK_UNIT, "\u00b0C")',
                   "D_HEATSINK_RAW_MAX == 255", "D_CONTROL_MODE_IS_VECTOR == 1", "!d_control_mode_check(1)",
                   f"d_control_mode_check(2) == {INVALID}", f"d_control_mode_check(257) == {HIGH}")

    def test_rounding_is_that_of_decimals(self):
        chance = random.Random(4)
        factors = ["0.1", "0.01", "0.001", "2.5", "-0.05", "1/3", "100/16384", "1000"]
        self.header(drive(*[(f"v{i}", "integer32", "", scale(factor) + "<scalingOffset>-7</scalingOffset>")
                            for i, factor in enumerate(factors)]))
        facts = []
        for i, factor in enumerate(map(Fraction, factors)):
            ties = [(chance.randint(-10**6, 10**6) + Fraction(1, 2)) * factor for _ in range(15)]
            values = [f"{float(tie + nudge):.14g}" for tie in ties for nudge in (0, factor / 1000, -factor / 1000)]
            for value in values + ["0.3", "1.005", "-1.005", "0.35", "0"]:
                steps = Fraction(Decimal(value)) / factor
                raw = int(abs(steps) + Fraction(1, 2)) * (-1 if steps < 0 else 1) + 7
                facts.append(f"!d_v{i}_to_raw({value}, &raw) && raw == {raw}")
            facts.append(f"d_v{i}_from_raw(10) == {float(3 * factor)!r}")
        self.holds(*facts, before="int32_t raw;")

    def test_limits_are_enforced(self):
        self.header(drive(
            ("a", "unsigned8", "", scale("0.1") + limits("0.25", "20")),
            ("turned", "integer16", "", scale("-0.5") + limits("-1", "10")),
            ("step", "integer8", '<range minVal="-10" maxVal="20" stepVal="3"/>', ""),
            ("real", "float32", "", scale("2") + limits("-0.2", "0.2")),
            ("big", "unsigned64", "", "<unit>s</unit>"),
            ("mode", "unsigned8", "", scale("0.5") + uses_enum("e")), rest=enum("e", (1, "one"), (3, "three"))))
        self.holds("D_A_RAW_MIN == 3 && D_A_RAW_MAX == 200", "!d_a_check(3) && !d_a_check(200)",
                   f"d_a_check(2) == {LOW}", f"d_a_check(201) == {HIGH}", f"d_a_check(256 + 5) == {HIGH}",
                   f"d_a_to_raw(NAN, &a) == {INVALID}", f"d_a_to_raw(INFINITY, &a) == {HIGH}",
                   f"d_a_to_raw(-1e300, &a) == {LOW}", f"d_a_to_raw(20.01, &a) == {HIGH}", "a == 99",
                   "!d_a_to_raw(0.3, &a) && a == 3", "D_TURNED_RAW_MIN == -20 && D_TURNED_RAW_MAX == 2",
                   "!d_step_check(-10) && !d_step_check(2)", f"d_step_check(0) == {INVALID}",
                   "!d_real_to_raw(0.2, &f) && f == 0.1f", f"d_real_to_raw(0.21, &f) == {HIGH}",
                   f"d_real_check(NAN) == {INVALID}", "!d_big_check(UINT64_MAX)",
                   f"d_big_to_raw(1e18, &big) == {INVALID}", "D_MODE_IS_THREE == 6", "!d_mode_to_raw(3, &a) && a == 6",
                   f"d_mode_to_raw(3.1, &a) == {INVALID}", f"d_mode_check(3) == {INVALID}",
                   before="uint8_t a = 99; float f; uint64_t big;")

    def test_widths(self):
        widths = range(8, 72, 8)
        self.header(drive(*[(f"{kind}{bits}", f"{kind}{bits}", "", "") for kind in ("integer", "unsigned")
                            for bits in widths], ("flags", "unsigned64", "", uses_enum("e", "bit_enumerated")),
                          rest=enum("e", (0, "low"), (63, "top"))))
        facts = ["D_INTEGER64_RAW_MIN == INT64_MIN", "D_FLAGS_BIT_TOP == 1ull << 63", "~D_FLAGS_BIT_LOW >> 63 == 1"]
        for bits in widths:
            facts += [f"D_INTEGER{bits}_SIZE == {bits // 8}", f"D_INTEGER{bits}_RAW_MIN + 1 == {1 - 2**(bits - 1)}",
                      f"D_UNSIGNED{bits}_RAW_MAX == {2**bits - 1}u",
                      f"sizeof(d_unsigned{bits}_type) == {min(n for n in (1, 2, 4, 8) if n * 8 >= bits)}"]
        self.holds(*facts)

    def test_scale_without_a_ratio(self):
        self.assertNotIn("D_A_SCALE_NUM", self.header(drive(("a", "integer16", "", scale("1e-30")))))
        self.assertIn("no ratio", self.notes)
        self.holds("!d_a_to_raw(3e-30, &raw) && raw == 3", before="int16_t raw;")

    def test_only_a_given_level_hides(self):
        source = drive(("a", "integer16", "", "<visible>-1</visible>"), ("b", "integer16", "", ""))
        self.assertIn("D_A_INDEX", self.header(source))
        self.assertNotIn("D_A_INDEX", self.header(source, "--level", "1"))
        self.assertIn("left out (a)", self.notes)

    def test_addresses(self):
        paths = ["devicenet:1/2/7", "devicenet:0x67/12#3", "holding:19", "input:3", "db:100", "2.1", "odd*/"]
        self.header(description("".join(item(f"p{i}", path) for i, path in enumerate(paths)),
                                "".join(var(f"v{i}", f"p{i}") for i in range(len(paths)))))
        self.assertIn("only a comment (v6)", self.notes)
        self.holds("D_V0_CIP_CLASS == 1 && D_V0_CIP_INSTANCE == 2 && D_V0_CIP_ATTRIBUTE == 7",
                   "D_V1_GEFRAN_CLASS == 0x67 && D_V1_GEFRAN_INSTANCE == 12 && D_V1_GEFRAN_TYPE == 3",
                   "D_V2_HOLDING_REGISTER == 19", "D_V3_INPUT_REGISTER == 3", "D_V4_DB_OFFSET == 100",
                   "D_V5_AT_BYTE == 2 && D_V5_AT_BIT == 1")

    def test_awkward_eds_entries(self):
        text = self.header(eds(
            ("cob", 7, "DefaultValue=$NodeId+0x600\nLowLimit=$nodeid+0x80\nHighLimit=0x700+$NODEID"),
            ("Twin", 5, ""), ("Twin", 5, ""), ("file", 15, ""), ("red", 9, "DefaultValue=red"),
            ("green", 9, "DefaultValue=green"), ("octets", 10, "DefaultValue=01a1053c45aabbccddeeff"),
            ("wide", 11, "DefaultValue=ab"), ("long", 9, "DefaultValue=" + "x" * 5000)), "--node", "9")
        self.assertEqual(re.findall(r"#define D_TWIN\w*_INDEX (\w+)", text), ["0x2001", "0x2002"])
        self.assertNotRegex(text, "d_file_type|D_FILE_SIZE")
        self.holds("D_COB_RAW_DEFAULT(5) == 0x605", "D_COB_RAW_MIN(5) == 0x85", f"d_cob_check(0x84, 5) == {LOW}",
                   "!d_cob_check(0x705, 5)", f"d_cob_check(0x705, 4) == {HIGH}", "D_FILE_INDEX == 0x2003",
                   'sizeof(d_red_type) == 4 && D_GREEN_SIZE == 5 && !strcmp(green, "green")',
                   "sizeof octets == 11 && octets[1] == 0xA1 && octets[10] == 0xFF",
                   "sizeof wide == 4 && wide[2] == 'b'", "strlen(text) == 5000",
                   before="d_green_type green = D_GREEN_RAW_DEFAULT; d_octets_type octets = D_OCTETS_RAW_DEFAULT;"
                          "d_wide_type wide = D_WIDE_RAW_DEFAULT; d_long_type text = D_LONG_RAW_DEFAULT;")

    def test_labels_stay_text(self):
        labels = ['"quoted"', "*/ #error", "/* /*/", "end\\", "??/", "a???=", "a\n#error b", "\u202eevil\u2066", "*",
                  "K\u00fchler \u00df", "\u901f\u5ea6", "<script>]]>", "/", "%s%n"]
        written = [escape(label).replace("\n", "&#10;") for label in labels]
        source = drive(("a", "unsigned8", "", uses_enum("e")),
                       *[(f"v{i}", "unsigned8", "", f"<unit>{label}</unit>") for i, label in enumerate(written)],
                       rest=enum("e", *enumerate(written)))
        for i, label in enumerate(written):
            source = source.replace(f">v{i}</label>", f">{label}</label>")
        text = self.header(source.replace("A1", "*/ ??/"))
        self.assertNotRegex(text, "[\u202e\u2066]")
        units = self.variables("source")
        self.holds("D_A_IS_KUEHLER_SS == 9", "D_A_IS_10 == 10", *[
            '!strcmp(D_V%d_UNIT, "%s")' % (i, "".join(f"\\x{byte:02x}" for byte in units[f"v{i}"]["unit"].encode()))
            for i in range(len(labels))])

    def test_names_are_unique_and_stable(self):
        rows = [("speed", "unsigned8", "", ""), ("SPEED", "unsigned8", "", ""), ("__x__y", "unsigned8", "", ""),
                ("a", "unsigned8", "", uses_enum("e")), ("a_is", "unsigned8", "", ""),
                ("speed_2000_0", "unsigned8", "", ""), ("a_raw", "unsigned8", "", "")]
        rest = enum("e", (0, "index"), (1, "on"), (2, "ON"), (3, "on 1"), (4, "off"))
        source = drive(*rows, rest=rest)

        def macros(text):
            return sorted(re.findall(r"#define (D_(?!DRIVEKIT)\S+ \S+)", text))

        first = macros(self.header(source))
        self.assertEqual(len({macro.split()[0] for macro in first}), len(first))
        self.assertNotIn("__", "".join(first))
        lines = source.split("\n")
        places = [i for i, line in enumerate(lines) if line.startswith("<var ")]
        lines[places[0]:places[-1] + 1] = [var("new", "p0")] + [lines[i] for i in reversed(places)]
        second = macros(self.header("\n".join(lines), "--lang", "de"))
        self.assertEqual([macro for macro in second if not macro.startswith("D_NEW_")], first)
        self.holds("D_SPEED_2001_0_INDEX == 0x2001", "D_SPEED_2000_0_INDEX == 0x2005", "D_A_IS_INDEX == 0x2004",
                   "D_A_IS_INDEX_0 == 0", "D_A_IS_ON_2 == 2", "D_A_IS_ON_1 == 3", "D_A_IS_OFF == 4", "D_X_Y_SIZE == 1")

    def test_prefixes(self):
        self.assertIn("#define EX100_STATUS_INDEX", self.drivekit("gen", "c", INVERTER).stdout)
        other = drive(("v", "unsigned8", "", ""))
        self.assertIn("#define DRIVE_8400_V_INDEX",
                      self.drivekit("gen", "c", self.file("n.xml", other.replace("A1", "8400"))).stdout)
        for prefix in ("1a", "_a", "a__b", "a b", "dkd", "\u00e4"):
            self.assertIn("--prefix", self.drivekit("gen", "c", INVERTER, "--prefix", prefix, status=2).stderr)
        self.header(INVERTER)
        self.header(INVERTER, "--embed", name="same.h", prefix="D_")
        self.header(other, name="clash.h")
        self.header(other, "--embed", name="other.h", prefix="o")
        clash = subprocess.run(["gcc", "-fsyntax-only", "-include", "d.h", "clash.h"], cwd=self.folder,
                               capture_output=True, encoding="utf-8")
        self.assertIn("two different descriptions have the prefix d", clash.stderr)
        self.file("all.c", '#include "d.h"\n#include "same.h"\n#include "other.h"\n#include "same.h"\n'
                           "int sum = sizeof d_dkd + O_V_SIZE + D_STATUS_SIZE;\n")
        self.compiles("all.c")

    def test_firmware_example(self):
        self.header(INVERTER, "--embed", name="inv.h", prefix="inv")
        include = [f"-I{ROOT}/src/include", f"-I{ROOT}/src"]
        self.command("gcc", *STRICT, "-ffreestanding", "-DINV_DKD_EXPORT", "-xc", "-c", "inv.h", "-o", "inv.o")
        self.command("gcc", *STRICT, "-ffreestanding", *include, "-c", *(ROOT / "src" / "dict").glob("*.c"))
        self.command("gcc", *STRICT, include[0], ROOT / "docs/examples/firmware/main.c", *self.folder.glob("*.o"),
                     "-o", "firmware")
        self.assertEqual(self.command("./firmware"), "6042 = 1500: 00000000\n6042 = 3001: 06090031\n"
                         "6042 = -3001: 06090032\n6041 = 0: 06010002\n5000 = 0: 06020000\n")

    @needs_shared
    def test_corpus(self):
        files = sorted(path for path in (SHARED / "corpus").rglob("*")
                       if path.suffix.lower() in (".eds", ".dcf", ".xdd", ".fdcml"))
        self.assertGreater(len(files), 100)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda i: self.header(files[i], name=f"{i}.h", prefix=f"d{i}"), range(len(files))))
        self.file("all.c", "".join(f'#include "{i}.h"\n' for i in range(len(files))))
        self.compiles("all.c")
