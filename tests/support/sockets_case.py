"""A server with socket devices, which the test plays on loopback."""
import socket
import time

from server_case import ServerCase


def connection(name, protocol, settings, address=0, timeout=60000):
    return (f'{{name = "{name}", protocol = "{protocol}", client = "127.0.0.1", port = 0, timeout_ms = {timeout}, '
            f"address = {address}, {settings}}},\n")


class SocketsCase(ServerCase):
    def serve_sockets(self, connections, *arguments):
        self.serve_file(f"return {{version = 1, connections = {{\n{connections}}}}}", *arguments)

    def serve_file(self, text, *arguments):
        self.serve(*arguments, "--sockets", self.file("sockets.lua", text))
        self.rpc = self.client()

    def state(self, name):
        found, = [each for each in self.rpc.call("sockets") if each["name"] == name]
        return {**found, **found["counters"]}

    def until(self, name, **least):
        """Waits for counters to reach these values."""
        deadline = time.monotonic() + 30
        while True:
            state = self.state(name)
            if all(state[key] >= value for key, value in least.items()):
                return state
            self.assertLess(time.monotonic(), deadline, state)
            time.sleep(0.005)

    def bound(self, protocol, host="127.0.0.1"):
        end = socket.socket(type=socket.SOCK_DGRAM if protocol == "udp" else socket.SOCK_STREAM)
        self.addCleanup(end.close)
        end.settimeout(30)
        end.bind((host, 0))
        return end

    def device(self, name, host="127.0.0.1"):
        state = self.state(name)
        end = self.bound(state["protocol"], host)
        end.connect(("127.0.0.1", state["port"]))
        return end

    def deliver(self, name, end, data):
        """Sends what ends one packet, and returns the buffer once it is stored."""
        before = self.state(name)["packets"]
        end.sendall(data)
        return bytes.fromhex(self.until(name, packets=before + 1)["packet"]["data"])
