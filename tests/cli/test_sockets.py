"""Socket devices over real loopback sockets. The unit tests have the exact timing."""
import signal
import socket
import time

from sockets_case import SocketsCase, connection

LINES = 'mode = "sequence", terminator = "0D", strip = true, bytes = 5'
MODES = {
    "sequence": (LINES, [(b"NPW\rYZ", b"NPW\0\0"), (b"\r", b"YZ\0\0\0"), (b"A\rB\r", b"B\0\0\0\0")]),
    "message": ('mode = "message", delay_ms = 20, bytes = 4', [(b"MNPW", b"MNPW"), (b"XYZ", b"XYZ\0")]),
    "gap": ('mode = "gap", delay_ms = 20, bytes = 4', [(b"MNPWXY", b"MNPW"), (b"Z", b"Z\0\0\0")]),
    "fixed": ('mode = "fixed", bytes = 4', [(b"ABCDEF", b"ABCD"), (b"GHIJ", b"EFGH"), (b"KL", b"IJKL")]),
}


class Modes(SocketsCase):
    def test_each_mode_over_tcp_and_udp_with_acknowledgements(self):
        cases = [(mode, protocol) for mode in MODES for protocol in ("tcp", "udp")]
        acks = self.bound("udp")
        ports = {"tcp": "", "udp": f", ack_port = {acks.getsockname()[1]}"}
        self.serve_sockets("".join(connection(mode + protocol, protocol,
                                              f'{MODES[mode][0]}, ack = "4D36"{ports[protocol]}', 10 * number)
                                   for number, (mode, protocol) in enumerate(cases)))
        for mode, protocol in cases:
            name = mode + protocol
            with self.subTest(name):
                self.assertEqual((self.state(name)["packet"], self.state(name)["bind"]), (None, "127.0.0.1"))
                end = self.device(name)
                for sent, stored in MODES[mode][1]:
                    self.assertEqual(self.deliver(name, end, sent), stored)
                    self.assertEqual((acks if protocol == "udp" else end).recv(100), b"M6")
                state = self.state(name)
                self.assertEqual([state[key] for key in ("packets", "acks", "truncated", "superseded", "connected")],
                                 [len(MODES[mode][1])] * 2 + [mode == "gap", mode == "sequence", protocol == "tcp"])

    def test_failures_are_counted_and_acknowledged(self):
        self.serve_sockets(connection("a", "tcp", LINES + ', ack = "06"', timeout=30))
        time.sleep(0.1)
        self.assertEqual(self.state("a")["idle_timeouts"], 0, "nothing runs without a connection")
        end = self.device("a")
        self.assertEqual(end.recv(1), b"\6")
        end.sendall(b"12")
        self.until("a", partial_timeouts=1)
        end.sendall(b"x" * 1500 + b"\r")
        state = self.until("a", too_much_data=1)
        self.assertEqual(state["packets"], 0)
        self.assertEqual(self.deliver("a", end, b"ok\r"), b"ok\0\0\0")
        end.shutdown(socket.SHUT_WR)
        received = 1 + len(b"".join(iter(lambda: end.recv(4096), b"")))
        state = self.state("a")
        self.assertEqual((received, received + state["acks_dropped"]), (state["acks"], state["idle_timeouts"] + 3))

    def test_a_stalled_server_does_not_take_a_tail_for_a_packet(self):
        self.serve_sockets(connection("a", "tcp", LINES, timeout=1000))
        end = self.device("a")
        self.deliver("a", end, b"\r12")
        self.server.send_signal(signal.SIGSTOP)
        try:
            end.sendall(b"34\r")
            time.sleep(1.1)
        finally:
            self.server.send_signal(signal.SIGCONT)
        self.assertEqual(self.until("a", packets=2)["packet"]["data"], b"1234\0".hex())


class Devices(SocketsCase):
    def test_only_the_client_is_heard(self):
        self.serve_sockets(connection("tcp", "tcp", LINES) + connection("udp", "udp", LINES, 10))
        for name in ("tcp", "udp"):
            end = self.device(name)
            self.deliver(name, end, b"\r1")
            for _ in range(3):
                other = self.device(name, "127.0.0.2")
                if name == "udp":
                    other.send(b"9\r")
                else:
                    self.assertEqual(other.recv(1), b"")
            self.until(name, refused=3)
            self.assertEqual(self.deliver(name, end, b"2\r"), b"12\0\0\0")
        self.assertEqual(self.log().count("refused 127.0.0.2"), 2)

    def test_a_new_connection_replaces_the_old_and_its_part(self):
        self.serve_sockets(connection("a", "tcp", LINES))
        old = self.device("a")
        self.deliver("a", old, b"\r12")
        self.assertEqual(self.deliver("a", self.device("a"), b"34\r"), b"34\0\0\0")
        self.assertEqual(old.recv(1), b"")
        port = self.state("a")["port"]
        for number in range(100):
            with socket.create_connection(("127.0.0.1", port)) as end:
                end.sendall(b"%d\r" % number)
        state = self.until("a", packets=102)
        self.assertEqual((state["connections"], state["cut_off"], state["packet"]["data"]), (102, 1, "3939000000"))

    def test_a_flood_that_reads_no_acknowledgement_harms_nobody(self):
        acks = self.bound("udp")
        bytewise = 'mode = "fixed", bytes = 1, ack = ("06"):rep(100)'
        self.serve_sockets(connection("tcp", "tcp", bytewise) + connection("quiet", "tcp", LINES, 10) +
                           connection("udp", "udp", f"{bytewise}, ack_port = {acks.getsockname()[1]}", 1))
        flood, quiet = self.device("tcp"), self.device("quiet")
        for number in range(20):
            flood.sendall(b"x" * 100000)
            self.assertEqual(self.deliver("quiet", quiet, b"%05d\r" % number), b"%05d" % number)
        state = self.until("tcp", packets=2000000)
        self.assertGreater(state["acks_dropped"], 1800000)
        self.assertLessEqual(2000000 - state["acks"] - state["acks_dropped"], 4096)
        self.deliver("udp", self.device("udp"), b"x" * 60000)
        self.assertEqual([self.state("udp")[key] for key in ("packets", "acks")], [60000, 16])
        self.server.terminate()
        self.assertEqual(self.server.wait(30), 0)


class Starting(SocketsCase):
    def refused(self, content, status):
        self.file("s.lua", content)
        return self.drivekit("serve", "--sockets", "s.lua", "--listen", self.folder / "s.sock", status=status).stderr

    def test_a_fault_has_its_line_in_any_encoding(self):
        text = "-- Süd\nreturn {version = 1, connections = {\n" + connection("a", "tcp", LINES + ",\nstirp = 1") + "}}"
        for content in (text, text.replace("\n", "\r\n").encode("utf-16"), text.encode("cp1252")):
            self.assertIn("s.lua:4: there is no key 'stirp' here; did you mean 'strip'?", self.refused(content, 1))

    def test_a_port_in_use(self):
        for protocol in ("tcp", "udp"):
            taken = self.bound(protocol)
            if protocol == "tcp":
                taken.listen()
            port = taken.getsockname()[1]
            second = connection("b", protocol, LINES, 10).replace("port = 0", f"port = {port}")
            text = "return {version = 1, connections = {\n" + connection("a", "udp", LINES) + second + "}}"
            self.assertIn(f"s.lua:3: 'b' cannot listen on {protocol.upper()} port {port}", self.refused(text, 3))
