"""What the tests of generated data sheets share."""
from harness import Case


def limits(low, high):
    return f'<limits><minval val="{low}"/><maxval val="{high}"/></limits>'


def scale(factor, unit="A", offset=None):
    shift = f"<scalingOffset>{offset}</scalingOffset>" if offset else ""
    return f"<unit>{unit}</unit><scalingFactor>{factor}</scalingFactor>{shift}"


def default(value):
    return f"<defaultvalue>{value}</defaultvalue>"


def labelled(variable, name, label):
    """Replaces the label that `var` gave, which is the name."""
    text = "".join(f"&#{ord(character)};" for character in label)
    return variable.replace(f">{name}</label>", f">{text}</label>")


class SheetCase(Case):
    def generate(self, form, source, *arguments):
        """Leaves the output in out.eds and the notes in `self.notes`. A text as `source` is the file's content."""
        self.source = self.file("source", source) if isinstance(source, str) else source
        done = self.drivekit("gen", form, self.source, "-o", "out.eds", *arguments)
        self.notes = "\n".join(line for line in done.stderr.splitlines() if line.startswith("drivekit: note: "))
        data = (self.folder / "out.eds").read_bytes()
        self.assertLessEqual(max(map(len, data.split(b"\n"))), 255)
        return data.decode()

    def warnings(self, path):
        return [found["rule"] for found in self.json("check", path) if found["severity"] != "note"]

    def read_back(self):
        return {variable["label"]: variable for variable in self.variables("out.eds").values()}
