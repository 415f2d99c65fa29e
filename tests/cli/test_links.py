"""The program as a client, with the test playing the slcan adapter and the drive."""
import signal
import subprocess
import time

from harness import Case, description, item, var
from slcan import Line, text

READ = "605#4041600000000000"


class Links(Case):
    def setUp(self):
        super().setUp()
        self.file("d.xml", description(item("p", "0x6041,0", "unsigned16"), var("word", "p")))
        self.adapter = Line(self)

    def begin(self, command, *arguments, rate="", timeout=60000):
        return self.start(command, "d.xml", *arguments, "--node", 5, "--bus", self.adapter.bus + rate,
                          "--timeout", timeout, stderr=subprocess.PIPE)

    def end(self, process, status):
        output, errors = process.communicate(timeout=60)
        self.assertEqual(process.returncode, status, errors)
        return output + errors

    def test_the_whole_conversation_with_an_adapter_that_acknowledges_nothing(self):
        for rate, command in ("@500k", "S6\r"), ("@1M", "S8\r"), ("@125000", "S4\r"), ("", ""):
            self.adapter = Line(self)
            process = self.begin("read", "word", rate=rate)
            self.assertEqual(self.adapter.frame(), READ)
            self.adapter.write(text("585#4B41600037020000"))
            self.assertIn("567", self.end(process, 0))
            self.assertEqual(self.adapter.everything(), f"C\rC\r{command}O\rt60584041600000000000\rC\r")

    def test_stale_input_noise_and_a_split_answer(self):
        self.adapter.write(text("585#4B41600001000000") * 150)
        process = self.begin("read", "word")
        self.assertEqual(self.adapter.frame(), READ)
        for piece in b"\a\rz\r\xfe\x00t705105\r\nt5858", b"4b416000", b"37020000EA5F\r\n":
            self.adapter.write(piece)
            time.sleep(0.02)
        self.assertIn("567", self.end(process, 0))

    def test_a_write_that_times_out_is_sent_once(self):
        self.assertIn("did not answer within 30 ms", self.end(self.begin("write", "word=15", timeout=30), 3))
        self.assertEqual(self.adapter.everything(), "C\rC\rO\rt60582B4160000F000000\rt60588041600000000405\rC\r")

    def test_an_unplugged_adapter(self):
        process = self.begin("write", "word=15")
        self.adapter.frame()
        self.adapter.close()
        self.assertRegex(self.end(process, 3), "lost /dev/pts.*may")

    def test_an_interrupt_aborts_the_transfer_and_closes_the_channel(self):
        process = self.begin("read", "word")
        self.adapter.frame()
        process.send_signal(signal.SIGINT)
        self.assertIn("interrupted", process.communicate(timeout=30)[1])
        self.assertTrue(self.adapter.everything().endswith("t60588041600000000008\rC\r"))

    def test_a_port_has_one_owner(self):
        self.begin("read", "word")
        self.adapter.frame()
        self.assertIn("another program is using the port", self.end(self.begin("read", "word"), 3))
        self.assertEqual(self.adapter.everything().count("C\r"), 2)

    def test_pace_spaces_the_lines(self):
        start = time.monotonic()
        self.begin("read", "word", "--pace", 100000)
        self.adapter.frame()
        self.assertGreaterEqual(time.monotonic() - start, 0.3)

    def test_bad_buses(self):
        for bus, status, message in [
            ("can0", 2, "socketcan:can0"),
            ("slcan", 2, "lacks its device"),
            ("slcan:pty", 2, "drivekit sim"),
            ("slcan:absent@333k", 2, "'333k' is not a bit rate"),
            ("socketcan:absent@500k", 2, "ip link"),
            ("slcan:absent", 3, "no such port"),
            ("slcan:d.xml", 3, "not a serial port"),
        ]:
            self.assertIn(message, self.drivekit("read", "d.xml", "word", "--bus", bus, status=status).stderr)
        for option, value, message in ("--node", 128, "1 to 127"), ("--protocol", "profibus", "canopen"):
            done = self.drivekit("read", "d.xml", "word", "--bus", self.adapter.bus, option, value, status=2)
            self.assertIn(message, done.stderr)
        self.assertEqual(self.adapter.everything(), "")
