"""JSON-RPC as its specification has it, and Infranor's function list, against the simulator."""
import json
import re
import socket
import subprocess
import sys

from harness import ROOT
from server_case import ServerCase

ANY = {"index": 0x2001, "subindex": 0}


def gist(answer):
    if isinstance(answer, list):
        return [gist(one) for one in answer]
    assert answer["jsonrpc"] == "2.0" and ("error" in answer) != ("result" in answer), answer
    return answer["id"], answer["error"]["code"] if "error" in answer else answer["result"]


class Specification(ServerCase):
    # Section 7 of the specification, a batch on one line. The server has none of the methods that it invents.
    EXAMPLES = [
        ('{"jsonrpc": "2.0", "method": "subtract", "params": [42, 23], "id": 1}', (1, -32601)),
        ('{"jsonrpc": "2.0", "method": "subtract", "params": {"subtrahend": 23, "minuend": 42}, "id": 3}', (3, -32601)),
        ('{"jsonrpc": "2.0", "method": "update", "params": [1,2,3,4,5]}', None),
        ('{"jsonrpc": "2.0", "method": "foobar"}', None),
        ('{"jsonrpc": "2.0", "method": "foobar", "id": "1"}', ("1", -32601)),
        ('{"jsonrpc": "2.0", "method": "foobar, "params": "bar", "baz]', (None, -32700)),
        ('{"jsonrpc": "2.0", "method": 1, "params": "bar"}', (None, -32600)),
        ('[{"jsonrpc": "2.0", "method": "sum", "params": [1,2,4], "id": "1"},{"jsonrpc": "2.0", "method"]',
         (None, -32700)),
        ("[]", (None, -32600)),
        ("[1]", [(None, -32600)]),
        ("[1,2,3]", [(None, -32600)] * 3),
        ('[{"jsonrpc": "2.0", "method": "sum", "params": [1,2,4], "id": "1"},'
         '{"jsonrpc": "2.0", "method": "notify_hello", "params": [7]},'
         '{"jsonrpc": "2.0", "method": "subtract", "params": [42,23], "id": "2"},{"foo": "boo"},'
         '{"jsonrpc": "2.0", "method": "foo.get", "params": {"name": "myself"}, "id": "5"},'
         '{"jsonrpc": "2.0", "method": "get_data", "id": "9"}]',
         [("1", -32601), ("2", -32601), (None, -32600), ("5", -32601), ("9", -32601)]),
        ('[{"jsonrpc": "2.0", "method": "notify_sum", "params": [1,2,4]},'
         '{"jsonrpc": "2.0", "method": "notify_hello", "params": [7]}]', None),
    ]
    READ = {"status": 1, "data": "E803"}
    OWN = [
        ('{"jsonrpc": "2.0", "method": "read_port", "params": [1, "2001", "0"], "id": 1}', (1, READ)),
        ('{"id": "é\\n", "params": {"subindex": 0, "index": 8193}, "method": "read_port", "jsonrpc": "2.0"}\r',
         ("é\n", READ)),
        ('[{"jsonrpc": "2.0", "method": "read_port", "params": [null, 8193, 0], "id": 1.5},'
         '{"jsonrpc": "2.0", "method": "features"}, {"jsonrpc": "2.0", "method": "features", "id": null}]',
         [(None, 1), (1.5, READ)]),
        ('{"jsonrpc": "1.0", "method": "features", "id": 2}', (2, -32600)),
        ('{"jsonrpc": "2.0", "method": "features", "id": [2]}', (None, -32600)),
        ('{"jsonrpc": "2.0", "method": "features", "params": [1], "id": 2}', (2, -32602)),
        ('{"jsonrpc": "2.0", "method": "read_port", "params": {"node": 1, "node": 2}, "id": 2}', (None, -32700)),
        ("[" * 100000, (None, -32700)),
        (" \r", None),
    ]

    def test_literal_lines(self):
        self.serve_plain()
        client = self.client()
        for line, expected in self.EXAMPLES + self.OWN:
            with self.subTest(line[:100]):
                client.socket.sendall(line.encode() + b"\n")
                if expected:
                    self.assertEqual(gist(client.receive()), expected)
                number = client.send("features")
                self.assertEqual(gist(client.receive()), (number, 1))

    def test_a_pipe_gets_its_answers_and_a_cut_line_is_not_run(self):
        self.serve_plain()
        client = self.client()
        number = client.send("read_port", **ANY)
        client.socket.sendall(b'{"jsonrpc": "2.0", "id": 9, "method": "write_port", "params": [1, 8193, 0, "0000"]}')
        client.socket.shutdown(socket.SHUT_WR)
        self.assertEqual(client.result(number), self.READ)
        self.assertIsNone(client.receive())
        self.assertEqual(self.client().call("read_port", **ANY), self.READ)

    def test_the_manuals_client(self):
        page = (ROOT / "docs" / "server-protocol.md").read_text()
        program, = re.findall(r"```python\n(.*?)```", page, re.S)
        self.assertLessEqual(len(program.splitlines()), 10)
        self.serve_plain("--read-only")
        done = subprocess.run([sys.executable, "-I", self.file("client.py", program), self.folder / "server.sock"],
                              capture_output=True, text=True, timeout=60)
        self.assertEqual((done.stdout, done.stderr), ("567\n", ""))
        client = self.client()
        client.send("write_port", **ANY, data="0000")
        self.assertEqual(client.receive(), json.loads(re.search(r"```json\n(.*?)```", page, re.S)[1]))


class Functions(ServerCase):
    def setUp(self):
        super().setUp()
        self.serve_plain("--nodes", "1-2")

    def test_clients_are_numbered_and_counted(self):
        first, second, third = self.client(), self.client(), self.client()
        self.assertEqual([client.call("add_client") for client in (first, second, third, first)], [1, 2, 3, 1])
        self.assertEqual(self.refusal(first, "remove_client", client=2).code, -32602)
        self.assertEqual(second.call("remove_client", client=2), 2)
        self.assertEqual(self.client().call("add_client"), 2)
        third.close()
        self.until(lambda: second.call("remove_client") == 2)

    def test_ports(self):
        client = self.client()
        self.assertEqual(client.call("write_port", node=2, **ANY, data="83 ff", timeout=2), {"status": 1})
        for index in (0x2001, "2001", "0x2001", " 0X2001 "):
            self.assertEqual(client.call("read_port", node=2, index=index, subindex="0", client=1),
                             {"status": 1, "data": "83FF"})
        self.assertEqual(client.call("read_port", **ANY)["data"], "E803")
        for data in ("", bytes(range(256)).hex().upper() * 9):
            self.assertEqual(client.call("write_port", index=0x2002, subindex=0, data=data), {"status": 1})
            self.assertEqual(client.call("read_port", index=0x2002, subindex=0)["data"], data)

    def test_statuses(self):
        client = self.client()
        for method, params, expected in [
                ("read_port", {"index": 0x2FFF, "subindex": 0}, (0x06020000, "refused", "not written")),
                ("write_port", {"index": 0x6041, "subindex": 0, "data": "0000"},
                 (0x06010002, "refused", "not written")),
                ("read_port", {"node": 9, **ANY, "timeout": 0.02}, (3, "timeout", "not written")),
                ("write_port", {"node": 8, **ANY, "data": "0000", "timeout": 0.02}, (3, "timeout", "maybe written")),
                ("read_port", {"node": 200, **ANY}, (3, "usage", "not written"))]:
            result = client.call(method, **params)
            self.assertEqual((result["status"], result["kind"], result["outcome"]), expected)
            self.assertNotIn("data", result)

    def test_wrong_parameters_write_nothing(self):
        client = self.client()
        for name, values in {"data": ["0x0001", "123", "zz00", 1, None], "node": [-1, 256, 1.5, "1", True],
                             "index": [0x12001, "12001", "", "-1", "2001,0"], "subindex": [256, "100", None],
                             "timeout": [0, -1, 61, "1", 1e300], "client": [7], "nod": [2],
                             "type": ["u32", "word16", 6]}.items():
            for value in values:
                error = self.refusal(client, "write_port", **{**ANY, "data": "0000", name: value})
                self.assertEqual(error.code, -32602)
                self.assertRegex(error.message, f"'{name}'|add_client")
        self.assertEqual(client.call("read_port", **ANY)["data"], "E803")
        self.assertIn("did you mean 'read_port'", self.refusal(client, "readport").message)

    def test_notifications_reach_those_who_asked(self):
        sender, listener, other = self.client(), self.client(), self.client()
        for client in (sender, listener, other):
            client.call("add_client", callbacks=client is not other)
        for notice in ({"type": 0}, {"type": 1, "path": 'C:\\"é"\n', "nodes": "1#2#5"}, {"type": 2}):
            self.assertEqual(sender.call("notify", **notice), 1)
            self.assertEqual(listener.notice(), ("notification", {"path": "", "nodes": "", **notice}))
        for wrong in ({"type": 3}, {"type": 1, "nodes": "1,2"}, {"type": 1, "path": "x" * 5000}):
            self.assertEqual(self.refusal(sender, "notify", **wrong).code, -32602)
        listener.call("remove_client")
        self.assertEqual(sender.call("notify", type=0), 0)
        other.call("features")
        self.assertEqual(sender.notices + other.notices, [])
