"""One end of an slcan line, for tests that play the adapter or the client. Frames are written as by candump."""
import os
import select
import tty

PATIENCE = 30


def text(frame):
    identifier, data = frame.split("#")
    return f"t{identifier}{len(data) // 2}{data}\r".encode()


class Line:
    """Without a path it makes a pseudo-terminal, which the program opens as `bus`."""

    def __init__(self, case, path=None):
        if path:
            self.ends = [os.open(path, os.O_RDWR | os.O_NOCTTY)]
        else:
            self.ends = list(os.openpty())
            tty.setraw(self.ends[1])
            self.bus = f"slcan:{os.ttyname(self.ends[1])}"
        self.descriptor = self.ends[0]
        self.unread = self.seen = b""
        case.addCleanup(self.close)

    def close(self):
        while self.ends:
            os.close(self.ends.pop())

    def write(self, data):
        os.write(self.descriptor, data)

    def fill(self, seconds):
        if not select.select([self.descriptor], [], [], seconds)[0]:
            return False
        data = os.read(self.descriptor, 65536)
        self.unread += data
        self.seen += data
        return bool(data)

    def line(self):
        while b"\r" not in self.unread:
            assert self.fill(PATIENCE), f"nothing came after {self.seen[-200:]}"
        line, self.unread = self.unread.split(b"\r", 1)
        return line.decode()

    def frame(self):
        while not (line := self.line()).startswith("t"):
            pass
        return f"{line[1:4]}#{line[5:]}"

    def everything(self):
        """All that the other end has sent, once it has ended."""
        while self.fill(0):
            pass
        return self.seen.decode()
