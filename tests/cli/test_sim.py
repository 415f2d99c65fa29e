"""The simulator, with the test playing the client in literal frames."""
import subprocess

from harness import Case, description, item, var
from slcan import Line, text


def entry(name, data_type, access="rw", **keys):
    lines = "".join(f"{key}={value}\n" for key, value in keys.items())
    return f"[{name}]\nParameterName=P{name}\nObjectType=7\nDataType={data_type}\nAccessType={access}\n{lines}"


ENTRIES = {
    "1008": entry("1008", 9, "const", DefaultValue="123456789"),
    "1014": entry("1014", 7, DefaultValue="$NODEID+0x80"),
    "2000": entry("2000", 3, LowLimit=-100, HighLimit=100, DefaultValue=1, ParameterValue=-2),
    "2001": entry("2001", 5, LowLimit=10, HighLimit=20),
    "2002": entry("2002", 15),
    "2003": entry("2003", 6, "wo"),
    "2004": entry("2004", 8, LowLimit=-1.5, HighLimit=1.5),
    "2005": entry("2005", 27),
    "2006": entry("2006", 1),
}


def listing(section, names):
    return f"[{section}]\nSupportedObjects={len(names)}\n" + "".join(f"{i}=0x{n}\n" for i, n in enumerate(names, 1))


EDS = ("[FileInfo]\nFileName=d.eds\n[DeviceInfo]\nVendorName=Acme\nProductName=A1\n"
       + listing("OptionalObjects", list(ENTRIES)[:2]) + listing("ManufacturerObjects", list(ENTRIES)[2:])
       + "".join(ENTRIES.values()))


class Simulator(Case):
    def serve(self, name="d.eds", content=EDS):
        self.process = self.start("sim", self.file(name, content), "--bus", "slcan:pty", "--node", 5,
                                  stderr=subprocess.DEVNULL)
        self.path = self.process.stdout.readline().strip()
        self.assertRegex(self.path, "^/dev/pts/")
        self.client = Line(self, self.path)

    def talk(self, conversation):
        """Each line is a request's data, and the answer's."""
        for line in conversation.strip().splitlines():
            request, answer = line.split()[:2]
            self.client.write(text(f"605#{request}"))
            self.assertEqual(self.client.frame(), f"585#{answer}", line)

    def test_first_values(self):
        self.serve()
        self.talk("""
            4008100000000000 4108100009000000
            6000000000000000 0031323334353637
            7000000000000000 1B38390000000000
            4014100000000000 4314100085000000 the node is added
            4000200000000000 4B002000FEFF0000 the configured value, not the default
            4001200000000000 4F0120000A000000 the nearest to 0
            4002200000000000 4102200000000000 empty
            6000000000000000 0F00000000000000""")

    def test_refusals_change_nothing(self):
        self.serve()
        self.talk("""
            4000300000000000 8000300000000206
            4000200100000000 8000200111000906
            4003200000000000 8003200001000106
            2F08100031000000 8008100002000106
            2B00200065000000 8000200031000906
            2B0020009BFF0000 8000200032000906
            2300200001000000 8000200012000706
            2F00200001000000 8000200013000706
            2105200009000000 8005200012000706
            2304200000000040 8004200031000906 2.0
            230420000000C07F 8004200030000906 NaN
            2F06200002000000 8006200031000906
            E000200009000000 8000200001000405 no such command
            6000000000000000 8000200001000405 a segment of no transfer
            4000200000000000 4B002000FEFF0000""")

    def test_writes(self):
        self.serve()
        self.talk("""
            220020009CFFAAAA 6000200000000000 no size
            4000200000000000 4B0020009CFF0000
            2002200000000000 6002200000000000 no size
            0031323334353637 2000000000000000
            1D38000000000000 3000000000000000
            2102200009000000 6002200000000000
            0041414141414141 2000000000000000
            0041414141414141 8002200000000305 the toggle bit
            2102200009000000 6002200000000000
            0141414141414141 8002200013000706 less than announced
            4002200000000000 4102200008000000
            6000000000000000 0031323334353637
            7000000000000000 1D38000000000000""")

    def test_it_is_an_adapter_with_one_node_behind_it(self):
        self.serve()
        self.client.write(b"S6\rO\r?\rV\r" + text("606#4000200000000000") + text("605#8000200000000405"))
        self.client.write(text("605#4001200000000000"))
        self.assertEqual([self.client.line() for _ in range(4)], ["", "", "\aV0101", "t58584F0120000A000000"])

    def test_clients_come_and_go(self):
        self.serve()
        self.talk("4008100000000000 4108100009000000")
        self.client.write(b"t6058")
        self.client.close()
        bus = ["--bus", f"slcan:{self.path}", "--node", 5, "--timeout", 30000]
        self.drivekit("write", "d.eds", "0x2005,0=18446744073709551615", *bus)
        self.assertEqual(self.json("read", "d.eds", "0x2005,0", *bus)[0]["value"], 2**64 - 1)
        self.process.terminate()
        self.assertEqual(self.process.wait(30), 0)

    def test_a_client_that_never_reads_does_not_stop_it(self):
        self.serve()
        for _ in range(100):
            self.client.write(text("605#4000200000000000") * 100)
        self.client.write(text("605#4001200000000000"))
        while not self.client.line().endswith("t58584F0120000A000000"):
            pass

    def test_a_variables_default_is_scaled_and_its_limits_are_not_the_drives(self):
        body = ('<limits><minval val="1"/><maxval val="5"/></limits><scalingFactor>0.1</scalingFactor>'
                "<defaultvalue>4</defaultvalue>")
        self.serve("d.xml", description(item("p", "0x2000,0"), var("current", "p", body)))
        self.talk("""
            4000200000000000 4B00200028000000
            2B00200064000000 6000200000000000""")

    def test_in_process_it_goes_through_frames(self):
        done = self.drivekit("write", self.file("d.eds", EDS), "0x2000,0=-3", "--bus", "sim", "--node", 9, "--trace")
        self.assertIn("tx 609#2B002000FDFF0000  node 9 write 0x2000,0 = 0xFFFD\n", done.stderr)
        self.assertIn("rx 589#6000200000000000  node 9 accepted 0x2000,0\n", done.stderr)

    def test_it_needs_a_link(self):
        self.assertIn("slcan:pty", self.drivekit("sim", self.file("d.eds", EDS), "--bus", "sim", status=2).stderr)
