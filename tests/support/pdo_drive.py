"""A small CANopen drive with PDOs, for the tests of `io` and `nmt`."""
from harness import description, item, var

FAULTS = ('<enumList><enum name="faults" open="YES"><enumEntry value="0xFF01"><label xml:lang="en">belt torn</label>'
          "</enumEntry></enum></enumList>")


def setting(index, sub, datatype, default):
    return item(f"p{index:X}_{sub}", f"{index:#x},{sub}", datatype, body=f"<edit>{default}</edit>")


def pdo(index, cob_id, kind, entries, timer=0):
    words = entries + [0] * (5 - len(entries))
    return (setting(index, 1, "unsigned32", cob_id) + setting(index, 2, "unsigned8", kind) +
            setting(index, 5, "unsigned16", timer) + setting(index + 0x200, 0, "unsigned8", len(entries)) +
            "".join(setting(index + 0x200, sub, "unsigned32", word) for sub, word in enumerate(words, 1)))


def mappable(name, path, datatype, default, access="RW"):
    text = item(name, path, datatype, access, f"<edit>{default}</edit>")
    return text.replace(" access=", ' pdoMapping="YES" access=')


def drive(pdos=None, heartbeat=0):
    """Node 5. By default RPDO1 has `mode` and `speed`, and TPDO1 gives `speed` back with `heat` every 20 ms."""
    if pdos is None:
        pdos = pdo(0x1400, 0x205, 255, [0x20000008, 0x20010010]) + pdo(0x1800, 0x185, 255, [0x20010010, 0x20020010], 20)
    items = (pdos + setting(0x1017, 0, "unsigned16", heartbeat) + setting(0x100C, 0, "unsigned16", 0) +
             setting(0x100D, 0, "unsigned8", 0) + mappable("p_mode", "0x2000,0", "unsigned8", 3) +
             mappable("p_speed", "0x2001,0", "integer16", 0) + mappable("p_heat", "0x2002,0", "integer16", -55, "RO") +
             mappable("p_key", "0x2003,0", "unsigned8", 0, "WO") + item("p_ramp", "0x2004,0") +
             item("p_fault", "0x603F,0", "unsigned16", "RO"))
    variables = (var("mode", "p_mode") + var("ramp", "p_ramp") + var("key", "p_key") +
                 var("speed", "p_speed", '<limits><minval val="-1500"/><maxval val="1500"/></limits>'
                     "<unit>rpm</unit><scalingFactor>0.5</scalingFactor>") +
                 var("heat", "p_heat", "<unit>°C</unit><scalingFactor>0.1</scalingFactor>") +
                 var("fault", "p_fault").replace("<uses", '<type t="VT_I4" enum="enumerated" enum_ref="faults"/><uses'))
    return description(items, variables, FAULTS)
