"""A running `drivekit serve`, and a JSON-RPC client that shares no code with the product."""
import decimal
import json
import socket

from harness import Case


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

    def refusal(self, client, method, **params):
        with self.assertRaises(RpcError) as caught:
            client.call(method, **params)
        return caught.exception
