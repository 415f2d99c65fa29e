"""Who may connect, and the limits on what a client can make the server hold."""
import json
import os
import resource
import stat
import subprocess

from server_case import ServerCase

ANY = {"index": 0x2001, "subindex": 0}
WRITE = b'{"jsonrpc": "2.0", "id": 1, "method": "write_port", "params": [1, 8193, 0, "0000"]}\n'
TOKEN = "0123456789abcdef"


class SafetyCase(ServerCase):
    def token_file(self, content=TOKEN + "\r\n", mode=0o600):
        path = self.file("token", content)
        path.chmod(mode)
        return path

    def assert_dropped(self, client, reason):
        self.assertIn(reason, client.receive()["error"]["message"])
        self.assertIsNone(client.receive())


class Places(SafetyCase):
    def fails(self, *arguments, status=2):
        return self.drivekit("serve", "--bus", "slcan:absent", *arguments, status=status, timeout=60).stderr

    def test_the_default_is_a_socket_for_its_owner(self):
        server = self.start("serve", "--bus", "slcan:absent", env={**os.environ, "XDG_RUNTIME_DIR": str(self.folder)},
                            umask=0, stderr=subprocess.DEVNULL)
        path = self.folder / "drivekit.sock"
        self.assertEqual(server.stdout.readline(), f"listen unix:{path}\n")
        self.assertEqual(stat.S_IMODE(path.stat().st_mode), 0o600)

    def test_only_a_stale_socket_is_replaced(self):
        self.serve_plain()
        self.assertIn("another server", self.fails("--listen", "server.sock", status=3))
        self.assertEqual(self.client().call("features"), 1)
        self.server.kill()
        self.server.wait()
        self.serve_plain()
        self.assertEqual(self.client().call("features"), 1)
        self.assertIn("is no socket", self.fails("--listen", "plain.eds"))
        self.assertTrue((self.folder / "plain.eds").is_file())

    def test_slips_end_it_at_once(self):
        self.assertIn("1 to 107 bytes", self.fails("--listen", "x" * 200))
        self.drivekit("serve", "--bus", "slcn:absent", "--listen", "a.sock", status=2, timeout=60)
        self.assertFalse((self.folder / "a.sock").exists())

    def test_tcp_is_on_loopback_and_a_browser_is_dropped(self):
        self.serve_plain(listen="tcp:0")
        self.assertRegex(self.address, r"^tcp:127\.0\.0\.1:[1-9]")
        browser = self.client()
        browser.socket.sendall(b"POST / HTTP/1.1\r\nContent-Type: text/plain\r\n\r\n" + WRITE)
        self.assertIsNone(browser.receive())
        for line, reason in ((b'{"method": "features"}\n', "jsonrpc"), (b'{"jsonrpc":\n', "one whole request")):
            client = self.client()
            client.socket.sendall(line + WRITE)
            self.assert_dropped(client, reason)
        self.assertEqual(self.client().call("read_port", **ANY)["data"], "E803")

    def test_other_addresses_demand_a_good_token(self):
        self.assertIn("needs --token-file", self.fails("--listen", "tcp:0.0.0.0:0"))
        self.assertIn("needs --token-file", self.fails("--gateway", "tcp:0.0.0.0:0"))
        for content, mode, reason in (("", 0o600, "one word"), ("short", 0o600, "one word"), (TOKEN, 0o644, "chmod")):
            self.assertIn(reason, self.fails("--listen", "tcp:0", "--token-file", self.token_file(content, mode)))

    def test_the_token(self):
        self.serve_plain("--token-file", self.token_file(), listen="tcp:0")
        silent, good = self.client(), self.client()
        self.assertIsNone(good.call("authenticate", token=TOKEN))
        for token in (TOKEN[:-1], TOKEN + "0", TOKEN.upper(), "", 5):
            client = self.client()
            client.socket.sendall(json.dumps({"jsonrpc": "2.0", "id": 1, "method": "authenticate",
                                              "params": [token]}).encode() + b"\n" + WRITE)
            self.assert_dropped(client, "not the server's token")
        for line, reason in ((WRITE, "wants its token"), (b" " * 4097, "4 KiB")):
            client = self.client()
            client.socket.sendall(line)
            self.assert_dropped(client, reason)
        client = self.client()
        client.socket.sendall(b"[" + WRITE.strip() + b"]\n")
        self.assertIn("authenticate first", client.receive()["error"]["message"])
        self.assert_dropped(silent, "within 10 s")
        self.assertEqual(good.call("read_port", **ANY)["data"], "E803")

    def test_read_only(self):
        self.serve_plain("--read-only")
        client = self.client()
        for method, params in (("write_port", {**ANY, "data": "0000"}), ("stop", {}), ("configure", {})):
            self.assertIn("read-only", self.refusal(client, method, **params).message)
        self.assertEqual(client.call("read_port", **ANY)["data"], "E803")
        self.assertTrue(client.call("config")["read_only"])


class Limits(SafetyCase):
    def test_clients(self):
        self.serve_plain()
        clients = [self.client() for _ in range(250)]
        self.assertEqual([client.call("add_client") for client in clients], list(range(1, 251)))
        self.assert_dropped(self.client(), "250 clients")
        self.assert_asleep()
        clients[6].close()
        self.until(lambda: clients[-1].call("remove_client") == 248)
        self.assertEqual(self.client().call("add_client"), 7)

    def test_strangers_cannot_fill_the_server(self):
        self.serve_plain("--token-file", self.token_file(), listen="tcp:0")
        strangers = [self.client() for _ in range(250)]
        self.assertIsNone(self.client().call("authenticate", token=TOKEN))
        self.assertIsNone(strangers[0].receive())

    def test_descriptors(self):
        self.serve_plain()
        first = self.client()
        first.call("add_client")
        resource.prlimit(self.server.pid, resource.RLIMIT_NOFILE, (self.descriptors(),) * 2)
        late = self.client()
        number = late.send("features")
        self.until(lambda: "new clients must wait" in self.log())
        self.assert_asleep()
        self.assertEqual(first.call("read_port", **ANY)["data"], "E803")
        first.close()
        self.assertEqual(late.result(number), 1)

    def test_lines(self):
        self.serve_plain()
        client = self.client()
        client.socket.sendall(WRITE.strip().ljust(4 << 20) + b"\n")
        self.assertEqual(client.result(1), {"status": 1})
        client.socket.sendall(b" " * ((4 << 20) + 1))
        self.assert_dropped(client, "4 MiB")

    def test_batches(self):
        self.serve_plain()
        client = self.client()
        client.call("write_port", index=0x2002, subindex=0, data="00" * 10000)
        request = {"jsonrpc": "2.0", "id": 1, "method": "read_port", "params": [1, 0x2002, 0]}
        client.socket.sendall(json.dumps([request] * 257).encode() + b"\n")
        self.assertIn("256", client.receive()["error"]["message"])
        client.socket.sendall(json.dumps([request] * 255).encode()[:-1] + b"," + WRITE.strip() + b"]\n")
        answers = client.receive()
        self.assertEqual((len(answers), answers[0]["result"]["data"]), (256, "00" * 10000))
        self.assertIn("send it by itself", answers[-2]["error"]["message"])
        self.assertEqual(answers[-1]["result"], {"status": 1})

    def test_one_long_answer_does_not_cut_off_its_reader(self):
        self.serve_plain()
        client, sender = self.client(), self.client()
        client.call("add_client", callbacks=True)
        client.socket.sendall(b'{"jsonrpc": "2.0", "method": "features", "id": "' + b"x" * ((4 << 20) - 60) + b'"}\n')
        client.lines.peek(1)
        for _ in range(200):
            sender.call("notify", type=1, path="x" * 4000)
        self.assertEqual(client.receive()["result"], 1)
        self.assertEqual([client.notice()[1]["type"] for _ in range(200)], [1] * 200)

    def test_a_client_that_reads_nothing_is_cut_off_by_size(self):
        self.serve_plain()
        deaf, sender = self.client(), self.client()
        deaf.call("add_client", callbacks=True)
        told = sum(sender.call("notify", type=1, path="x" * 4000) for _ in range(2000))
        self.assertLess(told, 1500)
        self.assertIn("dropped client 1: it does not read", self.log())

    def test_a_client_that_reads_nothing_is_cut_off_by_time(self):
        self.serve_plain()
        deaf = self.client()
        deaf.call("write_port", index=0x2002, subindex=0, data="00" * 10000)
        for _ in range(30):
            deaf.send("read_port", index=0x2002, subindex=0)
        self.assert_asleep()
        self.until(lambda: "dropped client 1: it does not read" in self.log())
        self.assertEqual(self.client().call("add_client"), 1)
