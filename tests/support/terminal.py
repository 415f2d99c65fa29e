"""Runs the program on a real pseudo-terminal, as a user at a keyboard would."""
import codecs
import fcntl
import os
import re
import select
import struct
import subprocess
import termios
import time

from harness import DRIVEKIT

CTRL_C, CTRL_D, CTRL_U, TAB, UP = "\x03", "\x04", "\x15", "\t", "\x1b[A"
CONTROL_SEQUENCE = re.compile(r"\x1b\[[0-9;?]*[ -/]*[@-~]")


def plain(text):
    """Without control sequences and carriage returns."""
    return CONTROL_SEQUENCE.sub("", text).replace("\r", "")


class Terminal:
    """The program with a controlling terminal, so that CTRL_C is a signal. It is stopped after the test `case`.

    `output` is all that it has printed so far, control sequences and echo included.
    """

    def __init__(self, case, *arguments, env=None, rows=24, columns=100):
        self.case, self.output, self.position = case, "", 0
        self.decoder = codecs.getincrementaldecoder("utf-8")("backslashreplace")
        self.master, slave = os.openpty()
        self.resize(rows, columns)
        environment = {**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8", "HOME": str(case.folder),
                       "XDG_STATE_HOME": str(case.folder / "state"), **(env or {})}
        self.process = subprocess.Popen([DRIVEKIT, *map(str, arguments)], cwd=case.folder, env=environment,
                                        stdin=slave, stdout=slave, stderr=slave, start_new_session=True,
                                        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(slave)
        case.addCleanup(self.close)

    def resize(self, rows, columns):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def modes(self):
        """The terminal's settings, as termios.tcgetattr gives them."""
        return termios.tcgetattr(self.master)

    def send(self, keys):
        os.write(self.master, keys.encode() if isinstance(keys, str) else keys)

    def read(self, timeout):
        """Adds to `output` what comes within the time. False once the program has closed the terminal."""
        if not select.select([self.master], [], [], max(timeout, 0))[0]:
            return True
        try:
            data = os.read(self.master, 65536)
        except OSError:
            return False
        self.output += self.decoder.decode(data)
        return bool(data)

    def expect(self, pattern, timeout=30):
        """Waits for a regular expression after the previous match, and returns the output up to its end."""
        deadline = time.monotonic() + timeout
        while not (found := re.compile(pattern).search(self.output, self.position)):
            if time.monotonic() > deadline or not self.read(deadline - time.monotonic()):
                self.case.fail(f"{pattern!r} did not appear in {self.output[self.position:][-3000:]!r}")
        start, self.position = self.position, found.end()
        return self.output[start:self.position]

    def wait(self, status=0, timeout=30):
        """Waits for the program's end, asserts its status, and returns the output after the previous match."""
        deadline = time.monotonic() + timeout
        while self.read(deadline - time.monotonic()):
            self.case.assertLess(time.monotonic(), deadline, f"it still runs: {self.output[-3000:]!r}")
        self.case.assertEqual(self.process.wait(timeout), status, self.output[-3000:])
        return self.output[self.position:]

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        self.case.assertNotEqual(self.process.returncode, 99, f"a sanitizer reported a fault: {self.output[-3000:]}")
