"""A server with a CiA 309-3 gateway to simulated drives, and a plain client for it."""
from harness import description, item, var
from server_case import ServerCase, connect

OBJECTS = {
    "heartbeat": ("0x1017,0", "unsigned16"),
    "byte": ("0x2000,0", "unsigned8"),
    "short": ("0x2001,0", "integer16"),
    "long": ("0x2002,0", "unsigned32"),
    "huge": ("0x2003,0", "integer64"),
    "real": ("0x2004,0", "float32"),
    "text": ("0x2005,0", "visiblestring"),
    "blob": ("0x2006,0", "domain"),
    "speed": ("0x2007,0", "integer16"),
}
LIMITS = {"speed": '<limits><minval val="-100"/><maxval val="100"/></limits>'}


class Connection:
    def __init__(self, address):
        self.socket = connect(address)
        self.input = self.socket.makefile("rb")

    def close(self):
        self.input.close()
        self.socket.close()

    def reply(self):
        """Without its CR LF; None once the server has closed the connection."""
        text = b""
        while not text.endswith(b"\r\n"):
            try:
                line = self.input.readline()
            except ConnectionResetError:
                return None
            if not line:
                return None
            text += line
        return text[:-2].decode()

    def line(self, line):
        self.socket.sendall(line.encode() + b"\n")
        return self.reply()

    def ask(self, command):
        """The reply without its sequence number and without an error's reason."""
        return self.line(f"[7] {command}").removeprefix("[7] ").split(" #")[0]


class GatewayCase(ServerCase):
    def serve_gateway(self, *arguments, gateway=None):
        """Returns the gateway's address."""
        items = "".join(item(f"i_{name}", *place) for name, place in OBJECTS.items())
        variables = "".join(var(name, f"i_{name}", LIMITS.get(name, "")) for name in OBJECTS)
        self.serve(self.file("drive.xml", description(items, variables)), "--bus", "sim", *arguments,
                   gateway=gateway or f"unix:{self.folder}/gateway")
        return self.gateway

    def connect(self, address):
        connection = Connection(address)
        self.addCleanup(connection.close)
        return connection

    def converse(self, connection, *pairs):
        self.assertEqual([(command, connection.ask(command)) for command, _ in pairs], list(pairs))
