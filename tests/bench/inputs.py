"""Writes a synthetic description of N parameters to standard output: inputs.py xml|eds|fdcml3|odva N

Parameters come in groups of ten, one index to a group, from 0x2000 on.
"""
import sys

WIRE = ["integer8", "integer16", "integer32", "unsigned8", "unsigned16", "unsigned32"]


def groups(count):
    return [(0x2000 + g, g) for g in range(count // 10)]


def eds_entry(section, name, kind, access, default, more=""):
    return (f"[{section}]\nParameterName={name}\nObjectType=0x7\nDataType=0x{kind:04X}\n"
            f"AccessType={access}\n{more}DefaultValue={default}\nPDOMapping=0\n")


def eds_head(objects):
    yield ("[FileInfo]\nFileName=large.eds\nFileVersion=1\nFileRevision=1\nEDSVersion=4.0\nDescription=synthetic\n"
           "CreationTime=12:00AM\nCreationDate=01-01-2026\nCreatedBy=drivekit\n[DeviceInfo]\nVendorName=Example\n"
           "VendorNumber=1\nProductName=Large\nProductNumber=1\nRevisionNumber=1\nOrderCode=1\n")
    yield from (f"BaudRate_{rate}=1\n" for rate in (10, 20, 50, 125, 250, 500, 800, 1000))
    yield ("SimpleBootUpMaster=0\nSimpleBootUpSlave=1\nGranularity=8\nDynamicChannelsSupported=0\nGroupMessaging=0\n"
           "NrOfRXPDO=0\nNrOfTXPDO=0\nLSS_Supported=0\n"
           "[MandatoryObjects]\nSupportedObjects=3\n1=0x1000\n2=0x1001\n3=0x1018\n")
    yield eds_entry("1000", "Device type", 7, "ro", 0) + eds_entry("1001", "Error register", 5, "ro", 0)
    yield "[1018]\nParameterName=Identity\nObjectType=0x9\nSubNumber=2\n"
    yield eds_entry("1018sub0", "Entries", 5, "ro", 1) + eds_entry("1018sub1", "Vendor-ID", 7, "ro", 1)
    yield f"[OptionalObjects]\nSupportedObjects=0\n[ManufacturerObjects]\nSupportedObjects={objects}\n"
    yield from (f"{g + 1}=0x{0x2000 + g:04X}\n" for g in range(objects))


def eds(count):
    yield from eds_head(count // 10)
    for index, g in groups(count):
        yield f"[{index:04X}]\nParameterName=Group {g}\nObjectType=0x9\nSubNumber=10\n"
        yield eds_entry(f"{index:04X}sub0", "Entries", 5, "ro", 9)
        for s in range(1, 10):
            yield eds_entry(f"{index:04X}sub{s}", f"Parameter {s}", 2 + (g + s) % 6, "rw", (g + s) % 100,
                            "LowLimit=0\nHighLimit=100\n")


def xml(count):
    yield ('<?xml version="1.0" encoding="UTF-8"?>\n<AIP><device formatName="FDCML" formatVersion="1.0" '
           'fileName="large.xml" fileCreator="drivekit" fileCreationDate="2026-01-01" '
           'fileModificationDate="2026-01-01" fileVersion="1">\n<DeviceIdentityObject>')
    for field in ("vendor", "family", "deviceType", "designation", "orderNumber", "version"):
        yield f"<{field}><const>Example</const></{field}>"
    yield '</DeviceIdentityObject>\n<DeviceManagerObject><communicationEntity protocol="DRIVECOM"><parameterItemList>\n'
    for index, g in groups(count):
        for s in range(1, 11):
            yield (f'<parameterItem uniqueID="p{g}_{s}" access="RW"><accessPath>0x{index:04X},{s}</accessPath>'
                   f"<datatype>{WIRE[(g + s) % 6]}</datatype></parameterItem>\n")
    yield "</parameterItemList></communicationEntity></DeviceManagerObject>\n<DeviceFunctionObject><varTemplateList>\n"
    for t in range(20):
        yield (f'<varTemplate uniqueID="t{t}"><classList><class c="OPERATE"/></classList><type t="VT_R8"/>'
               '<DFOAccess access="RW"/><unit>A</unit><scalingFactor>0.1</scalingFactor></varTemplate>\n')
    yield "</varTemplateList><varList>\n"
    for _, g in groups(count):
        for s in range(1, 11):
            yield (f'<var name="v{g}_{s}" varTemplate="t{g % 20}"><label xml:lang="en">Parameter {g}.{s}</label>'
                   f'<uses ref="p{g}_{s}"/><limits><minval val="0"/><maxval val="{s}"/></limits></var>\n')
    yield "</varList><menuList>\n"
    for _, g in groups(count):
        entries = "".join(f'<m_entry kind="var" ref="v{g}_{s}"/>' for s in range(1, 11))
        yield f'<menu uniqueID="m{g}"><label xml:lang="en">Group {g}</label>{entries}</menu>\n'
    yield "</menuList></DeviceFunctionObject></device></AIP>\n"


def fdcml3(count):
    yield ('<FDCML xmlns="http://www.FDCML.org/3/1.0"><ProfileBody><DeviceIdentity><Vendor><Label>Example</Label>'
           '</Vendor></DeviceIdentity><DeviceManager><Slot><Layer7 type="Bus"><ParaList>\n')
    for index, g in groups(count):
        for s in range(1, 11):
            yield (f'<Para uID="p{g}_{s}" type="AXLF:Param"><Subrange access="RW" uom="ms"><Min><INT>0</INT></Min>'
                   f"<Max><INT>{s}</INT></Max></Subrange><LocalPath>0x{index:04X}#{s}</LocalPath></Para>\n")
    yield "</ParaList></Layer7></Slot></DeviceManager><DeviceFunction><StdFuncPresentation><PList>\n"
    for _, g in groups(count):
        for s in range(1, 11):
            yield f'<P uID="v{g}_{s}"><Label>Parameter {g}.{s}</Label><ParaRef rUID="p{g}_{s}"/></P>\n'
    yield "</PList></StdFuncPresentation></DeviceFunction></ProfileBody></FDCML>\n"


def odva(count):
    yield ('[File]\nDescText = "synthetic";\n[Device]\nVendCode = 1;\nVendName = "Example";\nProdType = 2;\n'
           'ProdCode = 1;\nMajRev = 1;\nMinRev = 1;\nProdName = "Large";\n[Params]\n')
    for n in range(count):
        g, s = n // 10 + 1, n % 10 + 1
        yield (f'Param{n + 1} = 0, 7, "20 64 25 {g % 256:02X} {g // 256:02X} 30 {s:02X}", 0x0044, 0xC7, 2, '
               f'"Parameter {g}.{s}", "s", "", 0, {100 * s}, {s}, 1, 1, 1, 0, 0, 0, 0, 0, 1;\n')
    yield "[Groups]\n"
    for _, g in groups(count):
        yield f'Group{g + 1} = "Group {g}", 10, {", ".join(str(10 * g + s) for s in range(1, 11))};\n'


FORMATS = {"xml": xml, "eds": eds, "fdcml3": fdcml3, "odva": odva}
SCALED = ("".join(eds_head(2)) + eds_entry("2000", "Current", 3, "rw", 125, "Factor=0.1\nUnit=A\n")
          + eds_entry("2001", "Voltage", 3, "rw", 480, "Factor=0.1\nUnit=V\n"))

if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in FORMATS:
        sys.exit(__doc__)
    sys.stdout.writelines(FORMATS[sys.argv[1]](int(sys.argv[2])))
