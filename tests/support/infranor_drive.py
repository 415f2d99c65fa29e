"""A scripted drive that speaks Infranor ASCII, on a pseudo-terminal or TCP."""
import os
import select
import socket
import threading
import tty

from harness import ROOT

XTRAPULS = ROOT / "dictionaries" / "infranor-xtrapuls" / "xtrapuls.xml"


class Drive:
    """Echoes byte by byte, as the drive's manual says, and answers each line from a table or a function."""

    def __init__(self, case, answers, tcp=False, echo=True):
        self.answers, self.echo, self.lines, self.done = answers, echo, [], False
        self.listener = None
        if tcp:
            self.listener = socket.create_server(("127.0.0.1", 0))
            case.addCleanup(self.listener.close)
            self.bus = f"tcp:127.0.0.1:{self.listener.getsockname()[1]}"
        else:
            self.port, other = os.openpty()
            tty.setraw(other)
            case.addCleanup(os.close, self.port)
            case.addCleanup(os.close, other)
            self.bus = f"serial:{os.ttyname(other)}"
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()
        case.addCleanup(self.stop)

    def stop(self):
        self.done = True
        self.thread.join()

    def ready(self, port):
        while not self.done:
            if select.select([port], [], [], 0.02)[0]:
                return True
        return False

    def serve(self):
        if not self.listener:
            self.talk(self.port)
        elif self.ready(self.listener):
            with self.listener.accept()[0] as client:
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.talk(client.fileno())

    def talk(self, port):
        line = b""
        while self.ready(port) and (byte := os.read(port, 1)):
            if byte == b"\r":
                os.write(port, (b"" if self.echo is True else line) + self.answer(line.decode()).encode() + b"\r\n>")
                line = b""
            else:
                line += byte
                os.write(port, byte if self.echo is True else b"")

    def answer(self, line):
        if not line.isprintable():
            return "?"
        self.lines.append(line)
        if line.startswith("RN"):
            return ":"
        return self.answers(line) if callable(self.answers) else self.answers.get(line, "?")
