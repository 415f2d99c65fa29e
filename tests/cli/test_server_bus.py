"""The server's side of the bus. The tests play the adapter, so they decide the order of events."""
import signal
import socket
import time

from infranor_drive import XTRAPULS, Drive
from server_case import ServerCase
from slcan import Line


def read(client, node, subindex=0):
    return client.send("read_port", node=node, index=0x2000, subindex=subindex, timeout=60)


def write(client, node, index=0x2001, subindex=0, data="0100"):
    return client.send("write_port", node=node, index=index, subindex=subindex, data=data, timeout=60)


def settle(client):
    """Returns once the server has queued all that this client has sent."""
    client.call("features")


def gist(result):
    return result["status"], result.get("outcome")


class AdapterCase(ServerCase):
    def plug_in(self):
        self.line = Line(self)
        self.port.unlink(missing_ok=True)
        self.port.symlink_to(self.line.bus.split(":")[1])

    def serve_adapter(self, *arguments):
        self.port = self.folder / "adapter"
        self.plug_in()
        self.serve_plain(*arguments, bus=f"slcan:{self.port}@500k")

    def answer(self, request):
        """A write is accepted, and a read gives its sub-index."""
        node, command, address = int(request[:3], 16) - 0x600, request[4:6], request[6:12]
        data = f"4F{address}{address[4:]}000000" if command == "40" else f"60{address}00000000"
        self.line.write(f"t{0x580 + node:03X}8{data}\r".encode())
        return request

    def answer_next(self):
        return self.answer(self.line.frame())


class Peripheral(AdapterCase):
    def commands(self):
        return self.line.everything().split()

    def test_it_runs_from_the_first_client_to_the_last(self):
        self.serve_adapter()
        first, second, onlooker = self.client(), self.client(), self.client()
        stopped = {"type": 1, "name": f"slcan:{self.port}@500k", "speed": 0, "status": 0, "reason": None,
                   "protocol": "canopen", "node": 1, "read_only": False}
        self.assertLessEqual(stopped.items(), onlooker.call("config").items())
        self.until(lambda: "O" in self.commands() and self.commands()[-1] == "C")
        for _ in range(2):
            first.call("add_client")
            second.call("add_client")
            self.until(lambda: self.commands()[-2:] == ["S6", "O"])
            first.call("remove_client")
            self.assertLessEqual({**stopped, "status": 1, "speed": 500000}.items(), onlooker.call("config").items())
            second.call("remove_client")
            self.until(lambda: self.commands()[-1] == "C")
            self.assertEqual(onlooker.call("config")["status"], 0)
        self.assertEqual(self.commands().count("O"), 3)

    def test_stop_and_configure(self):
        self.serve_adapter("--offer", "sim serial:absent")
        first, second = self.client(), self.client()
        running, queued = write(second, 1), write(second, 1, data="0200")
        self.line.frame()
        self.assertIn("--offer", self.refusal(first, "configure", bus="serial:other").message)
        self.assertIn("`stop` it first", self.refusal(first, "configure", bus="sim").message)
        self.assertEqual(first.call("stop")["status"], 0)
        self.assertEqual([gist(second.result(n)) for n in (running, queued)],
                         [(3, "maybe written"), (3, "not written")])
        self.assertIn("`configure` starts it", second.result(read(second, 1))["message"])
        self.assertEqual(first.call("configure")["status"], 1)
        first.call("stop")
        faulty = first.call("configure", bus="serial:absent")
        self.assertEqual((faulty["status"], faulty["type"], faulty["protocol"]), (-1, 0, "infranor"))
        self.assertIn("absent", faulty["reason"])
        self.assertEqual(first.call("configure", bus="sim")["status"], 1)
        first.call("remove_client")
        second.call("remove_client")
        self.assertEqual(second.call("read_port", index=0x2001, subindex=0)["data"], "E803")
        self.assertNotIn("2B0120000200", self.line.everything())

    def test_a_lost_adapter_is_reopened_and_old_writes_stay_unsent(self):
        self.serve_adapter()
        first, second = self.client(), self.client()
        running = write(first, 1)
        self.line.frame()
        queued = [(client, write(client, 1)) for client in (first, second, second)]
        settle(first)
        settle(second)
        self.port.unlink()
        self.line.close()
        self.assertEqual(gist(first.result(running)), (3, "maybe written"))
        self.assertEqual([gist(client.result(number)) for client, number in queued], [(3, "not written")] * 3)
        self.assertEqual(gist(first.result(write(first, 1))), (3, "not written"))
        self.assertEqual(first.call("config")["status"], -1)
        self.assert_asleep()
        self.plug_in()
        self.until(lambda: first.call("config")["status"] == 1)
        number = read(first, 1, 7)
        self.assertEqual(self.answer_next(), "601#4000200700000000")
        self.assertEqual(first.result(number), {"status": 1, "data": "07"})
        self.assertIn("is open again", self.log())

    def test_a_silent_host_is_retried_in_the_background(self):
        # With its queue full, a listener leaves further connections unanswered.
        with socket.create_server(("127.0.0.1", 0), backlog=0) as host:
            host.settimeout(60)
            self.serve(XTRAPULS, "--bus", f"tcp:127.0.0.1:{host.getsockname()[1]}")
            host.accept()[0].close()
            client = self.client()
            client.call("add_client")
            with host.accept()[0], socket.create_connection(host.getsockname()):
                pass
            self.until(lambda: client.call("config")["status"] == -1)
            time.sleep(0.3)
            # The first of these starts an attempt, if none is under way, and neither waits for it to time out.
            for _ in range(2):
                self.assertRegex(client.result(read(client, 0))["message"], "^lost ")
            host.accept()[0].close()
            self.until(lambda: client.call("config")["status"] == 1)


class Turns(AdapterCase):
    def setUp(self):
        super().setUp()
        self.serve_adapter()

    def test_clients_take_turns(self):
        clients = [self.client() for _ in range(3)]
        for client, subindexes in zip(clients, ([10, 11, 12, 13], [20, 21], [30])):
            for subindex in subindexes:
                read(client, 1, subindex)
            settle(client)
        self.assertEqual([int(self.answer_next()[10:12], 16) for _ in range(7)], [10, 20, 30, 11, 21, 12, 13])
        self.assertEqual([clients[0].result(n)["data"] for n in (1, 2, 3, 4)], ["0A", "0B", "0C", "0D"])

    def test_a_dead_node_delays_only_its_askers(self):
        asker, other = self.client(), self.client()
        dead = read(asker, 9)
        waiting = self.line.frame()
        numbers = [read(asker, 1, 1), read(other, 2, 2)]
        for request in reversed([self.line.frame(), self.line.frame()]):
            self.answer(request)
        self.assertEqual([asker.result(numbers[0])["data"], other.result(numbers[1])["data"]], ["01", "02"])
        self.assertNotIn(dead, asker.answers)
        self.assert_asleep()
        self.answer(waiting)
        self.assertEqual(asker.result(dead)["status"], 1)

    def test_a_dead_clients_queued_writes_are_dropped(self):
        dying, other = self.client(), self.client()
        write(dying, 1)
        write(dying, 1, data="0200")
        running = self.line.frame()
        dying.close()
        self.until(lambda: other.call("remove_client") == 0)
        self.answer(running)
        for _ in range(2):
            number = read(other, 1)
            self.assertEqual(self.answer_next(), "601#4000200000000000")
            other.result(number)

    def test_a_client_with_256_requests_pending_waits(self):
        client, other = self.client(), self.client()
        for _ in range(255):
            read(client, 1)
        settle(client)
        read(client, 1)
        client.send("features")
        settle(other)
        self.assert_asleep()
        self.answer_next()
        self.assertEqual(client.receive()["id"], 1)
        self.assertEqual(client.receive()["result"], 1)

    def test_long_requests_wait_too(self):
        client = self.client()
        first = read(client, 1)
        for _ in range(2):
            write(client, 1, 0x2002, data="00" * ((1 << 20) + 1))
        last = client.send("features")
        self.assert_asleep()
        self.answer_next()
        for _ in range(2):
            self.line.frame()
            self.line.write(b"t58188002200000000206\r")
        self.assertEqual([client.receive()["id"] for _ in range(4)], [first, 2, 3, last])

    def test_progress_comes_each_second_over_50_bytes(self):
        long, short, deaf = self.client(), self.client(), self.client()
        long.call("add_client", callbacks=True)
        short.call("add_client", callbacks=True)
        write(short, 2, 0x2002, data="00" * 50)
        write(deaf, 3, 0x2002, data="00" * 51)
        self.line.frame()
        self.line.frame()
        read(long, 1)
        self.line.frame()
        self.line.write(b"t58184100200033000000\r")
        self.line.frame()
        self.line.write(b"t58180001020304050607\r")
        expected = ("progress", {"node": 1, "moved": 7, "total": 51, "remaining": 44})
        self.until(lambda: long.notice() == expected)
        self.assertEqual(long.notice(), expected)
        settle(short)
        settle(deaf)
        self.assertEqual(short.notices + deaf.notices, [])

    def done(self, client, *request):
        number = write(client, *request)
        self.answer_next()
        self.assertEqual(client.result(number), {"status": 1})

    def test_a_nodes_files_have_one_user(self):
        first, second = self.client(), self.client()
        self.done(first, 1, 0x5F40, 0, "41")
        for index, subindex in ((0x5F40, 0), (0x5F42, 3), (0x5F42, 4), (0x5F49, 0)):
            self.assertEqual(gist(second.result(write(second, 1, index, subindex))), (2, "not written"))
        self.assertEqual(second.call("read_port", node=1, index=0x5F48, subindex=0)["status"], 2)
        self.done(second, 1, 0x2001)
        self.done(second, 2, 0x5F40, 0, "42")
        self.done(first, 1, 0x5F42, 1, "00000000")
        first.call("remove_client")
        self.assertIn("write 0x5F40 first", second.result(write(second, 1, 0x5F42, 4))["message"])
        self.assertIn("write 0x5F40 first", second.call("read_port", node=1, index=0x5F48, subindex=0)["message"])
        self.done(second, 1, 0x5F42, 3, "00000000")
        self.done(second, 1, 0x5F40, 0, "42")
        self.done(second, 1, 0x5F42, 4)

    def test_a_silent_client_loses_the_files_and_cannot_delete_anothers(self):
        first, second = self.client(), self.client()
        self.done(first, 1, 0x5F40, 0, "41")
        self.until(lambda: second.result(write(second, 1, 0x5F42, 4))["status"] == 3)
        self.done(second, 1, 0x5F40, 0, "42")
        second.call("remove_client")
        self.assertIn("write 0x5F40 first", first.result(write(first, 1, 0x5F42, 4))["message"])

    def test_a_refused_name_stops_the_deletion_behind_it(self):
        client = self.client()
        write(client, 1, 0x5F40, 0, "41")
        deletion = write(client, 1, 0x5F42, 4)
        self.line.frame()
        self.line.write(b"t581880405F0030000906\r")
        self.assertEqual(gist(client.result(deletion)), (3, "not written"))

    def test_sigterm_with_transfers_under_way(self):
        client = self.client()
        client.call("add_client", callbacks=True)
        numbers = [write(client, node) for node in (1, 1, 2, 2)]
        requests = sorted([self.line.frame(), self.line.frame()])
        settle(client)
        self.server.send_signal(signal.SIGTERM)
        self.assertEqual(client.notice()[1]["type"], 2)
        self.answer(requests[0])
        self.assertEqual([gist(client.result(number)) for number in numbers],
                         [(1, None), (3, "not written"), (3, "maybe written"), (3, "not written")])
        self.assertIsNone(client.receive())
        self.assertEqual(self.server.wait(60), 0)
        self.assertFalse((self.folder / "server.sock").exists())
        self.assertEqual(self.line.everything().count("2B012000"), 2)
        self.assertEqual(self.line.everything().split()[-1], "C")


class SerialLine(ServerCase):
    def test_selection_and_transfer_are_one_turn(self):
        def answer(_):
            return f":{int([line for line in drive.lines if line.startswith('RN')][-1][2:], 16):04X}"

        drive = Drive(self, answer)
        self.serve(XTRAPULS, "--bus", drive.bus, "--timeout", 30000)
        clients = {node: self.client() for node in (0, 2, 3)}
        for _ in range(20):
            for node, client in clients.items():
                client.send("read_port", node=node, index=0x6041, subindex=0)
        for node, client in clients.items():
            self.assertEqual([client.result(n + 1) for n in range(20)], [{"status": 1, "data": f"{node:02X}00"}] * 20)

    def test_the_first_write_after_a_late_adapter_has_its_node_and_form(self):
        drive, port = Drive(self, lambda line: ":"), self.folder / "port"
        self.serve(XTRAPULS, "--bus", f"serial:{port}", "--unlimited", "--timeout", 30000)
        port.symlink_to(drive.bus.split(":")[1])
        client = self.client()
        self.assertEqual(client.call("write_port", index=0x6040, subindex=0, data="0F00"), {"status": 1})
        undescribed = {"index": 0x2FFF, "subindex": 0, "data": "4142"}
        self.assertIn("needs its 'type'", self.refusal(client, "write_port", **undescribed).message)
        for name in ("u16", "visible_string"):
            client.call("write_port", **undescribed, type=name)
        self.assertEqual(drive.lines, ["RN0", "WR6040,0,000F", "WR2FFF,0,4241", "WR2FFF,0,AB"])
