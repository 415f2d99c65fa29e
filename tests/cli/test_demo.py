"""docs/examples/demo.sh, which is what `make demo` runs."""
import os
import subprocess

from harness import DRIVEKIT, ROOT, Case


class Demo(Case):
    def demo(self, program):
        return subprocess.run(["sh", ROOT / "docs/examples/demo.sh"], cwd=self.folder, capture_output=True,
                              env={**os.environ, "DRIVEKIT": str(program), "TMPDIR": str(self.folder)},
                              encoding="utf-8", timeout=120)

    def test_shows_the_main_job_and_leaves_nothing_behind(self):
        done = self.demo(DRIVEKIT)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        for part in ("$ drivekit check", "Heat sink temperature", "4.2 A", "3000 rpm", "current limit: 6.3 A",
                     "speed: 1500 rpm", "set the speed to 0 first"):
            self.assertIn(part, done.stdout)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_fails_when_the_refused_write_is_accepted(self):
        done = self.demo(self.always_succeeding())
        self.assertEqual(done.returncode, 1)
        self.assertIn("status 0 instead of 1", done.stderr)

    def always_succeeding(self):
        program = self.file("yes.sh", "#!/bin/sh\n")
        program.chmod(0o755)
        return program
