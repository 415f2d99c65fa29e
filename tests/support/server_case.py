"""A running `drivekit serve`, and a JSON-RPC client that shares no code with the product."""
import decimal
import json
import os
import socket
import time
from pathlib import Path

from eds_case import eds, entry
from harness import Case

PLAIN_DRIVE = eds(entry("2000", 7, DefaultValue="$NODEID+0x1000") + entry("2001", 3, DefaultValue=1000)
                  + entry("2002", 15) + entry("6041", 6, AccessType="ro", DefaultValue=567))


class RpcError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code, self.message, self.data = error["code"], error["message"], error["data"]


def connect(address):
    """To an address as the server prints it."""
    kind, place = address.split(":", 1)
    if kind == "tcp":
        host, port = place.rsplit(":", 1)
        return socket.create_connection((host.strip("[]"), int(port)), timeout=60)
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(60)
    connection.connect(place)
    return connection


class Client:
    def __init__(self, address):
        self.socket = connect(address)
        self.lines = self.socket.makefile("rb")
        self.count = 0
        self.notices = []
        self.answers = {}

    def close(self):
        self.lines.close()
        self.socket.close()

    def send(self, method, **params):
        """Returns the request's id, for `result`."""
        self.count += 1
        request = {"jsonrpc": "2.0", "id": self.count, "method": method, "params": params}
        self.socket.sendall(json.dumps(request).encode() + b"\n")
        return self.count

    def receive(self):
        """The next message, or None once the server has closed the connection."""
        try:
            line = self.lines.readline()
        except ConnectionResetError:
            return None
        return json.loads(line, parse_float=decimal.Decimal) if line else None

    def sort_next(self):
        message = self.receive()
        if message is None:
            raise ConnectionError("the server has closed the connection")
        if "id" in message:
            self.answers[message["id"]] = message
        else:
            self.notices.append(message)

    def result(self, number):
        while number not in self.answers:
            self.sort_next()
        answer = self.answers.pop(number)
        if "error" in answer:
            raise RpcError(answer["error"])
        return answer["result"]

    def call(self, method, **params):
        return self.result(self.send(method, **params))

    def notice(self):
        """The next notification, as its method and parameters."""
        while not self.notices:
            self.sort_next()
        message = self.notices.pop(0)
        return message["method"], message["params"]


class ServerCase(Case):
    def serve(self, *arguments, listen=None, gateway=None, **keywords):
        """Sets `server`, `address`, `gateway` and `bus`. The server's log is `self.log()`."""
        places = ["--listen", listen or self.folder / "server.sock"] + (["--gateway", gateway] if gateway else [])
        with open(self.folder / "server.log", "wb") as log:
            self.server = self.start("serve", *arguments, *places, stderr=log, **keywords)
        lines = [self.server.stdout.readline().split() for _ in range(len(places) // 2)]
        self.assertTrue(all(lines), self.log())
        self.address, self.gateway = lines[0][1], lines[1][1] if gateway else None
        self.bus = "server:" + self.address.split(":", 1)[1]
        return self.server

    def log(self):
        return (self.folder / "server.log").read_text(errors="replace")

    def client(self):
        client = Client(self.address)
        self.addCleanup(client.close)
        return client

    def refusal(self, client, method, /, **params):
        with self.assertRaises(RpcError) as caught:
            client.call(method, **params)
        return caught.exception

    def serve_plain(self, *arguments, bus="sim", **keywords):
        """Serves PLAIN_DRIVE."""
        return self.serve(self.file("plain.eds", PLAIN_DRIVE), "--bus", bus, "--unlimited", *arguments, **keywords)

    def until(self, condition):
        end = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), end, self.log())
            time.sleep(0.01)

    def assert_asleep(self):
        """A loop that spins is always runnable, however loaded the machine is."""
        def state():
            time.sleep(0.005)
            return Path(f"/proc/{self.server.pid}/stat").read_text().rsplit(")", 1)[1].split()[0]
        self.until(lambda: all(state() == "S" for _ in range(20)))

    def descriptors(self):
        return len(os.listdir(f"/proc/{self.server.pid}/fd"))
