"""The man page and the completion, which both read the program's help. .ci/installed tests installing itself."""
import re
import subprocess

from harness import DRIVEKIT, ROOT, Case

PACKAGING = ROOT / "src" / "packaging"
OPTION = r"^  (?:-., |    )(--[\w-]+)"


class FromHelp(Case):
    def topics(self):
        return re.findall(r"^  (\w+) ", self.drivekit("help").stdout, re.M)

    def complete(self, *words):
        script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _drivekit "$1" "${@: -1}" "${@: -2:1}"; '
                  'echo "${COMPREPLY[@]}"')
        return subprocess.run(["bash", "-c", script, PACKAGING / "completion.bash", DRIVEKIT, *words], check=True,
                              capture_output=True, text=True).stdout.split()

    def test_the_man_page_shows_every_word_of_the_help(self):
        source = subprocess.run(["sh", PACKAGING / "manual.sh", DRIVEKIT], check=True, capture_output=True, text=True)
        page = subprocess.run(["groff", "-man", "-Tascii", "-P-cbou", "-ww", "-rLL=200n"], input=source.stdout,
                              check=True, capture_output=True, text=True)
        self.assertEqual(source.stderr + page.stderr, "")
        shown = "".join(page.stdout.split())
        for topic in [[], ["protocols"], *([name] for name in self.topics())]:
            text = self.drivekit("help", *topic).stdout.removeprefix("Usage: ").replace("`", "")
            self.assertTrue("".join(text.split()) in shown, f"the page lacks some of `drivekit help` {topic}")

    def test_completion_offers_each_command_and_its_options(self):
        self.assertEqual(self.complete(""), [*self.topics(), "help", "--help", "--version"])
        for command in self.topics():
            options = re.findall(OPTION, self.drivekit("help", command).stdout, re.M)
            self.assertEqual(self.complete(command, "--")[:len(options)], options)

    def test_completion_of_words(self):
        for words, expected in ((["re"], ["read", "restore"]), (["gen", "d"], ["dcf", "devicenet-eds"]),
                                (["nmt", "res"], ["reset", "reset-comm"]), (["read", "x", "--wor"], ["--word-order"]),
                                (["check", "--wor"], []), (["read", "--bus", "sl"], ["slcan:"]), (["diff", ""], []),
                                (["help", "pro"], ["protocols"]), (["nonsense", "--"], [])):
            self.assertEqual(self.complete(*words), expected, words)
