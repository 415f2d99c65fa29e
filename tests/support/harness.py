"""What command-level tests share: running the program, scratch files and small descriptions."""
import decimal
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DRIVEKIT_BUILD", ROOT / "build"))
DRIVEKIT = str(BUILD / "drivekit")
FIXTURES = ROOT / "tests" / "fixtures"
SHARED = ROOT.parent / "shared"

needs_shared = unittest.skipUnless((SHARED / "corpus").is_dir(), "../shared is absent")

IDENTITY = ("<DeviceIdentityObject><vendor><const>Acme</const></vendor><family><const>A</const></family>"
            "<deviceType><const>Drive</const></deviceType><designation><const>A1</const></designation>"
            "<orderNumber><const>1</const></orderNumber><version><const>1</const></version></DeviceIdentityObject>")


def item(name, path, datatype="integer16", access="RW", body=""):
    return (f'<parameterItem uniqueID="{name}" access="{access}"><accessPath>{path}</accessPath>'
            f"<datatype>{datatype}</datatype>{body}</parameterItem>\n")


def var(name, uses=None, body="", template="t"):
    uses = f'<uses ref="{uses}"/>' if uses else ""
    return f'<var name="{name}" varTemplate="{template}"><label xml:lang="en">{name}</label>{uses}{body}</var>\n'


def description(items="", variables="", rest="", imports=(), identity=IDENTITY, template="t"):
    """A DRIVECOM file. With `variables` it has a plain read-write template; `rest` follows the varList."""
    files = "".join(f'<file href="{href}"/>' for href in imports)
    manager = ('<DeviceManagerObject><communicationEntity protocol="DRIVECOM"><parameterItemList>\n'
               f"{items}</parameterItemList></communicationEntity></DeviceManagerObject>")
    templates = (f'<varTemplateList><varTemplate uniqueID="{template}"><classList><class c="OPERATE"/></classList>'
                 '<type t="VT_R8"/><DFOAccess access="RW"/></varTemplate></varTemplateList>\n')
    return (f'<?xml version="1.0" encoding="UTF-8"?>\n<AIP>{f"<importList>{files}</importList>" if files else ""}\n'
            f'<device>{identity}\n{manager if items else ""}\n<DeviceFunctionObject>\n'
            f'{templates if variables and template else ""}<varList>\n{variables}</varList>\n{rest}'
            "</DeviceFunctionObject></device></AIP>\n")


class Case(unittest.TestCase):
    """Each test gets `self.folder`, which is also the program's working directory."""

    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="drivekit-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def file(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def drivekit(self, *arguments, status=0, env=None, stdin="", timeout=120):
        """Runs the program and asserts its exit status, unless that is None."""
        done = subprocess.run([DRIVEKIT, *map(str, arguments)], cwd=self.folder, env={**os.environ, **(env or {})},
                              input=stdin, capture_output=True, encoding="utf-8", timeout=timeout)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{arguments}\n{done.stdout[-2000:]}{done.stderr[-4000:]}")
        return done

    def json(self, *arguments, **keywords):
        """Fractions come back as Decimal, so that exactness can be asserted."""
        return json.loads(self.drivekit(*arguments, "--json", **keywords).stdout, parse_float=decimal.Decimal)

    def variables(self, path, *arguments):
        return {variable["name"]: variable for variable in self.json("dump", path, *arguments)["variables"]}

    def start(self, *arguments, **keywords):
        """Starts the program in the background, with its output on a pipe, and stops it after the test."""
        process = subprocess.Popen([DRIVEKIT, *map(str, arguments)], cwd=self.folder, stdout=subprocess.PIPE,
                                   **{"stdin": subprocess.DEVNULL, "encoding": "utf-8", **keywords})
        self.addCleanup(self.stop, process)
        return process

    def stop(self, process):
        process.terminate()
        try:
            process.communicate(timeout=20)
        finally:
            process.kill()
        self.assertNotEqual(process.returncode, 99, "a sanitizer reported a fault")
