"""Many clients at once, some of which die or never read."""
import os
import re
import selectors
import socket
import struct
import subprocess
import sys
from pathlib import Path

from eds_case import eds, entry
from server_case import ServerCase, connect

CLIENTS, READS, NODES, OBJECTS = 100, 1000, 8, 125
REQUEST = b'{"jsonrpc":"2.0","id":%d,"method":"read_port","params":[%d,%d,0,60]}\n'
VICTIM = """import socket, sys, time
connection = socket.socket(socket.AF_UNIX)
connection.connect(sys.argv[1])
connection.sendall(sys.stdin.buffer.read())
print(flush=True)
time.sleep(600)
"""


def question(client, step):
    """The id, node and index. At any one step, no two clients ask for the same value."""
    place = (client * 9 + step) % (NODES * OBJECTS)
    return client * READS + step, 1 + place % NODES, 0x2000 + place // NODES


class Load(ServerCase):
    def memory(self):
        return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.server.pid}/status").read_text())[1])

    def kill_in_mid_request(self, as_process):
        """With answers unread, a request on the bus, more in the queue and half a line."""
        lines = b"".join(REQUEST % question(0, step) for step in range(40))
        lines += b'{"jsonrpc":"2.0","id":0,"method":"read_port","params":[99,8192,0,0.005]}\n' * 3 + REQUEST[:30]
        if not as_process:
            with connect(self.address) as victim:
                victim.sendall(lines)
                victim.recv(1, socket.MSG_PEEK)
            return
        with subprocess.Popen([sys.executable, "-IS", "-c", VICTIM, self.folder / "server.sock"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as victim:
            victim.stdin.write(lines)
            victim.stdin.close()
            self.assertEqual(victim.stdout.readline(), b"\n")
            victim.kill()

    def test_everyone_gets_their_own_answers(self):
        objects = "".join(entry(f"{index:X}", 7, DefaultValue=f"$NODEID+{index << 16}")
                          for index in range(0x2000, 0x2000 + OBJECTS))
        self.serve(self.file("many.eds", eds(objects)), "--bus", "sim", "--nodes", f"1-{NODES}")
        idle = self.descriptors()
        deaf = self.client()
        deaf.socket.setblocking(False)
        selector, steps, memory = selectors.DefaultSelector(), [0] * CLIENTS, []
        self.addCleanup(selector.close)
        for number in range(CLIENTS):
            client = self.client()
            client.socket.sendall(REQUEST % question(number, 0))
            selector.register(client.socket, selectors.EVENT_READ, (number, client))
        total = 0
        while selector.get_map():
            ready = selector.select(60)
            self.assertTrue(ready, self.log())
            for key, _ in ready:
                number, client = key.data
                asked, node, index = question(number, steps[number])
                self.assertEqual(client.receive(), {"jsonrpc": "2.0", "id": asked, "result": {
                    "status": 1, "data": struct.pack("<HH", node, index).hex().upper()}})
                steps[number] += 1
                total += 1
                if steps[number] < READS:
                    client.socket.sendall(REQUEST % question(number, steps[number]))
                else:
                    selector.unregister(client.socket)
                    client.close()
                if total % 500 == 0:
                    self.kill_in_mid_request(as_process=total % 20000 == 0)
                    try:
                        deaf.socket.send(REQUEST % question(0, 0) * 400)
                    except (BlockingIOError, ConnectionError):
                        pass
                if total % 10000 == 0:
                    memory.append(self.memory())
        self.assertEqual(steps, [READS] * CLIENTS)
        self.until(lambda: self.descriptors() == idle)
        self.assertEqual(self.log().count("it does not read"), 1)
        if os.environ.get("DRIVEKIT_FIGURES"):
            print("resident KiB after each 10,000 reads:", memory, file=sys.stderr)
        # AddressSanitizer keeps freed memory aside; there, its leak check at the exit takes over.
        if "asan" not in Path(f"/proc/{self.server.pid}/maps").read_text():
            self.assertLess(max(memory) - memory[1], 1024, memory)
