"""Runs the program with tests/support/preload/mishap.c, or under a resource limit."""
import os
import resource
import signal
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, DRIVEKIT, ROOT, Case

SANITIZED = "-fsanitize" in (BUILD / "generated" / "flags").read_text()


class MishapCase(Case):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="drivekit-")
        cls.addClassCleanup(scratch.cleanup)
        cls.shim = str(Path(scratch.name) / "mishap.so")
        subprocess.run(["gcc", "-D_GNU_SOURCE", "-shared", "-fPIC", ROOT / "tests/support/preload/mishap.c", "-o",
                        cls.shim, "-ldl"], check=True)

    def preloading(self, mishap, at):
        """The environment for a mishap, or for none."""
        env = {**os.environ, "SOURCE_DATE_EPOCH": "1"}
        if mishap:
            # libxml2 and libxslt lose memory of their own after a failed allocation.
            env.update(LD_PRELOAD=self.shim, MISHAP=mishap, MISHAP_AT=str(at),
                       ASAN_OPTIONS="exitcode=99:verify_asan_link_order=0:detect_leaks=0")
        return env

    def attempt(self, arguments, mishap=None, at=0, file_size=None, stdout=subprocess.PIPE, typed=""):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            if file_size is not None:
                resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

        return subprocess.run([DRIVEKIT, *map(str, arguments)], cwd=self.folder, env=self.preloading(mishap, at),
                              input=typed, stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                              timeout=60, preexec_fn=prepare)

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}
