"""What the tests of `restore` share: a simulator that keeps its values, and a tap on the line to it."""
import re
import select
import subprocess

from harness import Case
from slcan import PATIENCE, Line


def dcf(values, node=5, vendor=0, product=0):
    """As another tool would write it. `values` maps (index, sub) to (CiA 301 data type, value)."""
    indexes = sorted({index for index, _ in values})
    text = (f"[FileInfo]\nFileName=a.dcf\n[DeviceInfo]\nVendorNumber={vendor}\nProductNumber={product}\n"
            f"[DeviceComissioning]\nNodeID={node}\n[OptionalObjects]\nSupportedObjects={len(indexes)}\n" +
            "".join(f"{n}=0x{index:04X}\n" for n, index in enumerate(indexes, 1)))
    for index in indexes:
        subs = sorted(sub for other, sub in values if other == index)
        if subs != [0]:
            text += f"[{index:04X}]\nParameterName=o{index:X}\nObjectType=9\nSubNumber={len(subs)}\n"
        for sub in subs:
            kind, value = values[index, sub]
            section = f"{index:04X}" + ("" if subs == [0] else f"sub{sub:X}")
            text += f"[{section}]\nParameterName=e{section}\nDataType={kind}\nAccessType=rw\nParameterValue={value}\n"
    return text


def downloads(capture):
    """(index, sub, value) of each SDO download that a candump log shows a client to begin."""
    frames = [bytes.fromhex(data) for data in re.findall(r" 6[0-7][0-9A-F]#([0-9A-F]{16})", capture)]
    return [(frame[1] | frame[2] << 8, frame[3], int.from_bytes(frame[4:], "little"))
            for frame in frames if frame[0] >> 5 == 1]


class RestoreCase(Case):
    def simulate(self, path, *options, bus="slcan:pty"):
        self.path = path
        self.simulator = self.start("sim", path, "--bus", bus, *options, stderr=subprocess.DEVNULL)
        self.port = self.simulator.stdout.readline().strip()
        self.bus = ("--bus", f"{bus.split(':')[0]}:{self.port}", *options)

    def on_drive(self, command, *arguments, **keywords):
        return self.drivekit(command, self.path, *arguments, *self.bus, **keywords)

    def restore(self, saved, *options, status=0):
        """On CANopen. What went over the bus is then in `self.written`."""
        log = self.file("bus.log", "")
        done = self.on_drive("restore", saved, *options, "--capture", log, status=status)
        if done.returncode == 0:
            self.assertIn("#", log.read_text())
        self.written = downloads(log.read_text())
        return done

    def raw(self, *names):
        return [value["raw"] for value in self.json("read", self.path, *names, "--raw", *self.bus)]

    def restore_until(self, requests, delivered, *arguments):
        """Unplugs the adapter at that SDO request, before or after the drive has it. Gives the exit status, the
        output, and the downloads that reached the drive."""
        client, drive = Line(self), Line(self, self.port)
        process = self.start("restore", self.path, *arguments, "--bus", client.bus, *self.bus[2:], "--timeout", 20000,
                             stderr=subprocess.DEVNULL)
        drive.write(b"C\rS6\rO\r")
        log = ""
        while requests:
            if b"\r" not in client.unread:
                ready = select.select([client.descriptor, process.stdout], [], [], PATIENCE)[0]
                if client.descriptor not in ready:
                    break
            line = client.line()
            if not line.startswith("t6"):
                client.write(b"\r")
                continue
            requests -= 1
            if requests or delivered:
                drive.write(f"{line}\r".encode())
                log += f" {line[1:4]}#{line[5:]}\n"
                while not (answer := drive.line().lstrip("\a")).startswith("t5"):
                    pass
            if requests:
                client.write(f"{answer}\r".encode())
        if not requests:
            client.close()
        output = process.communicate(timeout=PATIENCE)[0]
        client.close()
        drive.close()
        return process.returncode, output, downloads(log)
