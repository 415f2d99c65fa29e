"""Numbers, limits and values in an EDS."""
from decimal import Decimal

from eds_case import RECEIVE, SIGNED, TRANSMIT, UNSIGNED, EdsCase, eds, entry


class Integers(EdsCase):
    def test_a_hash_after_a_blank_starts_a_comment(self):
        item = self.one("0x0006 # UNSIGNED16", AccessType="ro # fixed", DefaultValue="16 # ms")
        self.assertEqual((item.wire, item.access, item.default), (6, "ro", 16))
        self.assertIsNone(self.one(6, "unreadable-value", DefaultValue="16#FF").default)

    def test_every_integer_type_reaches_both_ends_and_no_further(self):
        for wire, bits in {**SIGNED, **UNSIGNED}.items():
            low, high = (-2 ** (bits - 1), 2 ** (bits - 1) - 1) if wire in SIGNED else (0, 2 ** bits - 1)
            with self.subTest(wire=wire):
                items = self.load(eds(
                    entry("2000", wire, LowLimit=low, HighLimit=high, DefaultValue=high, ParameterValue=low) +
                    entry("2001", wire, LowLimit=low - 1, HighLimit=high + 1, DefaultValue=high + 1,
                          ParameterValue=low - 1)), *["unfitting-limit", "unfitting-value"] * 2).items
                self.assertEqual([(item.wire, item.limits, item.default, item.value) for item in items.values()],
                                 [(wire, (low, high), high, low), (wire, (low, high), None, None)])
                self.assertEqual(items[0x2001, 0].extras["DefaultValue"], str(high + 1))

    def test_hex_is_twos_complement_without_a_warning(self):
        for wire, bits in SIGNED.items():
            top = 2 ** (bits - 1)
            item = self.one(wire, LowLimit=hex(top), HighLimit=hex(top - 1), DefaultValue=hex(2 * top - 100))
            self.assertEqual((item.limits, item.default), ((-top, top - 1), -100))

    def test_notations(self):
        for text, number, *rules in [
                ("-0x7735", -0x7735), ("-0", 0), ("+5", 5), ("0X1f", 31), ("12 ; rpm", 12), ("0x10;x", 16), ("007", 7),
                ("", None), ("; none", None), ("010", 8, "leading-zero"), ("-010", -8, "leading-zero"),
                ("019", 19, "leading-zero"), ("0x10000", None, "unfitting-value"), ("9" * 40, None, "unfitting-value")]:
            with self.subTest(text):
                self.assertEqual(self.one(3, *rules, DefaultValue=text).default, number)

    def test_a_prefix_is_never_taken(self):
        for text in ("3.141593", "-", "false", "0x0x", "0x", "0x80 + node-ID", "1 2", "1+2", "$NODEID+", "$NODEID-1",
                     "$NODEID+$NODEID", "-$NODEID", "1e3", "1,000"):
            with self.subTest(text):
                item = self.one(7, "unreadable-value", DefaultValue=text)
                self.assertEqual((item.default, item.extras), (None, {"DefaultValue": text}))

    def test_node_id(self):
        for text, offset, *rules in [("$NODEID+0x600", 0x600), ("$NodeID + 0x80", 0x80), ("$nodeid", 0),
                                     ("$NODEID+0x80000000+512", 0x80000200), ("0x600+$NODEID", 0x600, "node-id-order")]:
            with self.subTest(text):
                self.assertEqual(self.one(7, *rules, DefaultValue=text).default, ("node", offset))

    def test_node_id_in_limits_and_values(self):
        item = self.one(7, LowLimit="$NODEID+0x600", HighLimit="0x67F", ParameterValue="$NODEID+0x600")
        self.assertEqual((item.limits, item.value, item.default), ((("node", 0x600), 0x67F), ("node", 0x600), None))
        self.assertEqual(self.one(7, LowLimit=5, HighLimit="$NODEID").limits, (5, ("node", 0)))
        self.assertIsNone(self.one(5, "unfitting-value", DefaultValue="$NODEID+200").default)


class Limits(EdsCase):
    def test_an_inverted_range_is_not_enforced(self):
        item = self.one(3, "inverted-range", LowLimit=0, HighLimit="0xFFFF")
        self.assertEqual((item.limits, item.extras), ((None, None), {"LowLimit": "0", "HighLimit": "0xFFFF"}))

    def test_a_limit_past_the_far_end_is_not_clamped_to_it(self):
        self.assertEqual(self.one(3, "unfitting-limit", LowLimit="0xFFFF8000", HighLimit=9).limits, (None, 9))

    def test_octal_empty_and_inapplicable_limits(self):
        self.assertEqual(self.one(5, "leading-zero", LowLimit="", HighLimit="0377").limits, (None, 255))
        self.assertEqual(self.one(9, LowLimit=0, HighLimit=9).extras, {"LowLimit": "0", "HighLimit": "9"})

    def test_doubtful_limits_are_kept(self):
        items = self.compile(self.file("a.eds", eds(
            entry("2000", LowLimit=0, HighLimit=0) + entry("2001", LowLimit=1, HighLimit=12, DefaultValue=0)))).items
        self.assertEqual([(item.limits, item.default) for item in items.values()], [((0, 0), None), ((1, 12), 0)])


class OtherTypes(EdsCase):
    def test_reals(self):
        for wire, text, number, *rules in [
                (8, "00", 0), (8, "010", 10), (8, "-1.5e2 ; V", -150), (0x11, "0.1", 0.1), (8, "0x0", 0),
                (8, "0x437A0000", 250, "real-notation"), (0x11, "0xC004000000000000", -2.5, "real-notation"),
                (8, "0,5", 0.5, "real-notation"), (8, "1,000", None, "unreadable-value"),
                (8, "0x7FC00000", None, "unreadable-value"), (8, "1e39", None, "unfitting-value")]:
            with self.subTest(text):
                self.assertEqual(self.one(wire, *rules, DefaultValue=text).default, number)
        self.assertEqual(self.one(8, LowLimit=-2.5, HighLimit=-0.5).limits, (-2.5, -0.5))
        self.assertEqual(self.one(8, "real-notation", HighLimit="0x437A0000").extras, {"HighLimit": "0x437A0000"})

    def test_strings(self):
        self.assertEqual(self.one(9, DefaultValue="a; b=[c]").default, "a; b=[c]")
        self.assertEqual(self.one(0xB, DefaultValue="Größe").default, "Größe")
        self.assertEqual(self.one(9, "quoted-string", DefaultValue='"IO"').default, '"IO"')

    def test_bytes(self):
        self.assertEqual(self.one(0xA, DefaultValue="01a1003c").default, b"\x01\xa1\x00\x3c")
        self.assertEqual(self.one(0xF, "bytes-prefix", ParameterValue="0x0400").value, b"\x04\x00")
        self.assertIsNone(self.one(0xF, DefaultValue="0x0").default)
        self.assertIsNone(self.one(0xA, "unreadable-value", DefaultValue="123").default)


class Attributes(EdsCase):
    def test_access_and_mapping(self):
        for access, maps in [("RO", TRANSMIT), ("wo", RECEIVE), ("Rw", TRANSMIT | RECEIVE), ("rwr", TRANSMIT),
                             ("rww", RECEIVE), ("Const", TRANSMIT)]:
            item = self.one(3, AccessType=access, PDOMapping="0x1")
            self.assertEqual((item.access, item.flags & (TRANSMIT | RECEIVE)), (access.lower(), maps))
        self.assertEqual(self.one(3, PDOMapping=0).flags & (TRANSMIT | RECEIVE), 0)
        self.assertEqual(self.one(3, "entry-access", AccessType="write").access, "ro")
        self.assertEqual(self.one(3, "entry-access", AccessType=None).access, "ro")

    def test_other_keys(self):
        item = self.one(3, Description="Sets it", Denotation="Mine", MaxSize=4, **{"#DefaultValue": 1})
        self.assertEqual((item.help, item.default, item.extras),
                         ("Sets it", None, {"Denotation": "Mine", "MaxSize": "4"}))

    def test_scale_and_unit(self):
        text = eds(entry("2000", Factor="0.1", Unit="A", HighLimit=25) +
                   entry("2001") + ";SEVCONFIELD SCALING=6.25E-02\n;SEVCONFIELD UNITS=V\n" +
                   entry("2002") + ";SEVCONFIELD SPLIT=0\n;SEVCONFIELD SCALING=2\n;SEVCONFIELD UNITS=ms\n" +
                   entry("2003", Factor=0, Unit="A"))
        self.load(text, "unreadable-value")
        variables = list(self.variables("test.eds").values())
        self.assertEqual([(variable["scale"], variable["unit"]) for variable in variables],
                         [(Decimal("0.1"), "A"), (Decimal("0.0625"), "V"), (1, None), (1, None)])
        self.assertEqual(variables[0]["max"], Decimal("2.5"))
