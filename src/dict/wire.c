#include <drivekit_dkd.h>

static const struct {
    const char *name;
    uint8_t kind, size;
} wires[] = {
    [DKD_BOOLEAN] = {"boolean", DKD_KIND_UNSIGNED, 1},
    [DKD_INTEGER8] = {"integer8", DKD_KIND_SIGNED, 1},
    [DKD_INTEGER16] = {"integer16", DKD_KIND_SIGNED, 2},
    [DKD_INTEGER24] = {"integer24", DKD_KIND_SIGNED, 3},
    [DKD_INTEGER32] = {"integer32", DKD_KIND_SIGNED, 4},
    [DKD_INTEGER40] = {"integer40", DKD_KIND_SIGNED, 5},
    [DKD_INTEGER48] = {"integer48", DKD_KIND_SIGNED, 6},
    [DKD_INTEGER56] = {"integer56", DKD_KIND_SIGNED, 7},
    [DKD_INTEGER64] = {"integer64", DKD_KIND_SIGNED, 8},
    [DKD_UNSIGNED8] = {"unsigned8", DKD_KIND_UNSIGNED, 1},
    [DKD_UNSIGNED16] = {"unsigned16", DKD_KIND_UNSIGNED, 2},
    [DKD_UNSIGNED24] = {"unsigned24", DKD_KIND_UNSIGNED, 3},
    [DKD_UNSIGNED32] = {"unsigned32", DKD_KIND_UNSIGNED, 4},
    [DKD_UNSIGNED40] = {"unsigned40", DKD_KIND_UNSIGNED, 5},
    [DKD_UNSIGNED48] = {"unsigned48", DKD_KIND_UNSIGNED, 6},
    [DKD_UNSIGNED56] = {"unsigned56", DKD_KIND_UNSIGNED, 7},
    [DKD_UNSIGNED64] = {"unsigned64", DKD_KIND_UNSIGNED, 8},
    [DKD_BITSTRING8] = {"bitstring8", DKD_KIND_UNSIGNED, 1},
    [DKD_BITSTRING16] = {"bitstring16", DKD_KIND_UNSIGNED, 2},
    [DKD_BITSTRING32] = {"bitstring32", DKD_KIND_UNSIGNED, 4},
    [DKD_BITSTRING64] = {"bitstring64", DKD_KIND_UNSIGNED, 8},
    [DKD_FLOAT32] = {"float32", DKD_KIND_REAL, 4},
    [DKD_FLOAT64] = {"float64", DKD_KIND_REAL, 8},
    [DKD_TIME_OF_DAY] = {"timeOfDay", DKD_KIND_UNSIGNED, 6},
    [DKD_TIME_DIFFERENCE] = {"timeDifference", DKD_KIND_UNSIGNED, 6},
    [DKD_VISIBLE_STRING] = {"visibleString", DKD_KIND_TEXT, 0},
    [DKD_UNICODE_STRING] = {"unicodeString", DKD_KIND_TEXT, 0},
    [DKD_OCTET_STRING] = {"octetString", DKD_KIND_BYTES, 0},
    [DKD_DOMAIN] = {"domain", DKD_KIND_BYTES, 0},
};

static uint32_t row(uint32_t wire)
{
    return wire < sizeof wires / sizeof wires[0] ? wire : DKD_NO_WIRE;
}

const char *dkd_wire_name(uint32_t wire)
{
    return wires[row(wire)].name;
}

enum dkd_wire_kind dkd_wire_kind(uint32_t wire)
{
    return (enum dkd_wire_kind)wires[row(wire)].kind;
}

uint32_t dkd_wire_size(uint32_t wire)
{
    return wires[row(wire)].size;
}
