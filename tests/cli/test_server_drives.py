"""The server's methods that work by name."""
import socket
import time
from decimal import Decimal

from served_drive import DriveCase, drive, limits
from server_case import RpcError


class Description(DriveCase):
    def test_it_is_what_dump_prints(self):
        client = self.open()
        dump = self.json("dump", "d.xml")
        self.assertEqual(client.call("variables")["variables"], dump["variables"])
        self.assertEqual(client.call("browse")["menus"], dump["menus"])
        self.assertEqual(client.call("describe", name="0x2000,0"), self.variables("d.xml")["torque"])
        self.assertIn("did you mean torque", self.refusal(client, "describe", name="torqe").message)

    def test_language_and_level(self):
        client = self.open()
        self.assertIn("Haupt", [menu["label"] for menu in client.call("browse", lang="de")["menus"]])
        for level, shown in ((1, True), (2, False)):
            names = [variable["name"] for variable in client.call("variables", level=level)["variables"]]
            self.assertEqual("plain" in names, shown)

    def test_properties(self):
        client = self.open()
        self.assertEqual(client.call("property", name="torque", id=6007), {"value": Decimal("0.1"), "exact": "0.1"})
        self.assertEqual(client.call("property", name="torque", id=100)["value"], "%")
        self.assertEqual(client.call("property", name="plain", id=100), {"value": None, "exact": None})
        self.assertIsInstance(client.call("property", name="mode", id=6002)["value"], list)
        self.assertIn("no property 7", self.refusal(client, "property", name="torque", id=7).message)


class Values(DriveCase):
    def test_scale_unit_label_and_rounding(self):
        client = self.open()
        self.assertFalse(client.call("write", name="torque", value=-12.5)["rounded"])
        self.assertEqual(client.call("read_port", index=0x2000, subindex=0)["data"], "83FF")
        self.assertEqual(client.call("read", name="torque"), {
            "name": "torque", "value": Decimal("-12.5"), "raw": -125, "unit": "%", "text": "-12.5", "exact": "-12.5"})
        sent = client.call("write", name="torque", value="1.26 %")
        self.assertEqual((sent["exact"], sent["rounded"]), ("1.3", True))
        self.assertEqual(client.call("read", name="torque", raw=True)["value"], 13)
        self.assertEqual(client.call("write", name="mode", value="run")["raw"], 3)
        client.call("write", name="text", value='a"\u00b5')
        self.assertEqual(client.call("read", name="text")["value"], 'a"\u00b5')

    def test_large_numbers_are_exact_or_refused(self):
        client = self.open()
        for value in (2 ** 63 - 1, str(2 ** 64 - 2)):
            client.call("write", name="huge", value=value)
            got = client.call("read", name="huge")
            self.assertEqual((got["value"], got["exact"]), (int(value), str(value)))
        self.assertIn("as a string", self.refusal(client, "write", name="huge", value=float(2 ** 53)).message)
        self.assertEqual(self.refusal(client, "write", name="huge", value=[1]).code, -32602)

    def test_limits_hold_also_for_raw(self):
        client = self.open()
        for params in ({"value": 80.1}, {"value": 801, "raw": True}):
            data = self.refusal(client, "write", name="torque", **params).data
            self.assertEqual(data["kind"], "limit")
        self.assertEqual(client.call("read", name="torque")["raw"], 0)
        self.assertEqual(client.call("write", name="torque", value=800, raw=True)["raw"], 800)

    def test_methods_use_the_bus(self):
        client = self.open()
        client.call("read", name="paged")
        self.assertEqual(client.call("read", name="plain")["value"], 7)
        self.assertEqual(client.call("write", name="halved", value=16)["raw"], 8)

    def test_read_only_stops_a_method_too(self):
        client = self.open("--read-only")
        self.assertIn("read-only", self.refusal(client, "write", name="plain", value=1).message)
        self.assertIn("0x2004,0, but the server is read-only", self.refusal(client, "read", name="paged").message)
        self.assertEqual(client.call("read", name="plain")["value"], 0)

    def test_a_dead_node_delays_no_other(self):
        waiter, other = self.open(), self.client()
        number = waiter.send("read", name="plain", node=9, timeout=60)
        self.assertEqual(other.call("read", name="plain")["value"], 0)
        self.assertEqual(self.refusal(other, "read", name="plain", node=8, timeout=0.02).data["kind"], "timeout")
        waiter.call("features")
        self.assertNotIn(number, waiter.answers)

    def test_clients_take_turns(self):
        greedy, modest = self.open("--fault", "delay=20"), self.client()
        numbers = [greedy.send("write", name="plain", value=value) for value in range(250)]
        greedy.result(numbers[0])
        self.assertLess(modest.call("read", name="plain")["value"], 200)

    def test_a_killed_client_has_its_method_finished_and_the_rest_dropped(self):
        victim, other = self.open("--fault", "delay=400"), self.client()
        other.call("add_client")
        victim.send("write", name="led", value=1)
        victim.send("write", name="torque", value=5)
        victim.call("features")
        self.assertEqual(other.call("read_port", index=0x2004, subindex=0)["status"], 1)
        victim.close()
        self.assertEqual([other.call("read", name=name)["value"] for name in ("plain", "torque")], [99, 0])

    def test_a_signal_ends_a_running_method(self):
        client = self.open("--fault", "delay=5")
        client.send("read", name="endless")
        client.call("read_port", index=0x2004, subindex=0)
        self.server.terminate()
        self.assertEqual(self.server.wait(30), 0)

    def test_a_server_with_no_bus_has_its_database(self):
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            place = probe.getsockname()
        self.file("s.lua", "return {version = 1, connections = {{name = 'scale', protocol = 'udp', client = "
                  f"'127.0.0.1', port = {place[1]}, mode = 'fixed', timeout_ms = 500, address = 0, bytes = 2}}}}}}")
        self.serve(self.file("d.xml", drive()), "--sockets", "s.lua")
        client = self.client()
        self.assertIn("has no bus", self.refusal(client, "read", name="plain").message)
        client.call("subscribe", name="weight", interval=0.01)
        self.assertIn("no packet", client.notice()[1]["error"]["message"])
        with socket.socket(type=socket.SOCK_DGRAM) as scale:
            scale.sendto(b"\x05\x00", place)
        self.assertEqual(client.notice()[1]["result"]["exact"], "2.5")


class Subscriptions(DriveCase):
    def changed(self, client):
        method, params = client.notice()
        self.assertEqual(method, "changed")
        return params

    def test_first_value_then_changes_only(self):
        client = self.open()
        number = client.call("subscribe", name="TORQUE", interval=0.01)["subscription"]
        first = self.changed(client)
        self.assertEqual((first["subscription"], first["name"], first["result"]["value"]), (number, "torque", 0))
        time.sleep(0.1)
        client.call("write", name="torque", value=2.5)
        self.assertEqual(self.changed(client)["result"]["exact"], "2.5")
        self.assertEqual(self.refusal(self.client(), "unsubscribe", subscription=number).data["kind"], "name")
        client.call("unsubscribe", subscription=number)
        client.call("write", name="torque", value=3)
        time.sleep(0.1)
        client.call("features")
        self.assertEqual(client.notices, [])

    def test_one_poll_serves_all(self):
        clients = [self.open("--trace")] + [self.client() for _ in range(9)]
        for client, name in zip(clients, ["torque", "0x2000,0"] * 5):
            client.call("subscribe", name=name, interval=0.05)
            self.changed(client)
        start, before = time.monotonic(), self.log().count("601#40002000")
        time.sleep(0.5)
        reads = self.log().count("601#40002000") - before
        self.assertTrue(0 < reads <= (time.monotonic() - start) / 0.05 + 3, reads)
        clients[0].call("write", name="torque", value=1)
        self.assertEqual([self.changed(client)["result"]["value"] for client in clients], [1] * 10)

    def test_failure_and_recovery_are_told(self):
        client = self.open()
        client.call("subscribe", name="plain", interval=0.01)
        self.assertIsNone(self.changed(client)["error"])
        client.call("stop")
        notice = self.changed(client)
        self.assertIsNone(notice["result"])
        client.call("configure")
        while notice["error"]:
            notice = self.changed(client)
        self.assertEqual(notice["result"]["value"], 0)

    def test_a_read_that_gets_no_turn_counts_as_failing(self):
        client = self.open("--timeout", 60000)
        client.call("subscribe", name="plain", node=9)
        self.assertIn("no fresh value", self.changed(client)["error"]["message"])

    def test_bad_wishes(self):
        client = self.open()
        self.assertEqual(self.refusal(client, "subscribe", name="nothing").data["kind"], "name")
        for params in ({"interval": 0}, {"interval": "1"}, {"node": 200}):
            self.assertEqual(self.refusal(client, "subscribe", name="plain", **params).code, -32602)


class Library(DriveCase):
    def test_the_match_describes_the_node(self):
        client = self.open_library(a=drive())
        found = client.call("identify")
        self.assertEqual((found["vendor"], found["product"], found["described_by"]), (0x1234, 77, "library"))
        self.assertTrue(found["match"].endswith("a.xml"))
        self.assertEqual(client.call("write", name="torque", value=80)["raw"], 800)
        self.assertEqual(client.call("describe", name="torque")["max"], 80)
        self.assertIn("could not be identified", self.refusal(client, "identify", node=2, timeout=0.05).message)

    def test_no_match(self):
        client = self.open_library(b=drive(product=78))
        self.assertIsNone(client.call("identify")["described_by"])
        self.assertIn("DRIVEKIT_PATH", self.refusal(client, "read", name="torque").message)

    def test_a_node_that_boots_is_identified_again(self):
        client = self.open_library("--fault", "restart=60", a=drive(limits(0, 5)), b=drive(product=78))
        client.call("write", name="0x1018,2", value=78)
        self.assertTrue(client.call("identify")["match"].endswith("b.xml"))
        self.assertEqual(client.call("write", name="torque", value=50)["raw"], 500)
        while client.call("read_port", index=0x1018, subindex=2).get("data") != "4D000000":
            pass
        with self.assertRaisesRegex(RpcError, "range 0 to 5"):
            client.call("write", name="torque", value=50)
