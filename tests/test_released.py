"""What a release has named keeps its name. Run this at each release to add to released.txt."""

from pathlib import Path

from typer.main import get_command

import clausework
from clausework.cli import app
from clausework.compiler.load import load_rules

RELEASED = Path(__file__).with_name("released.txt")


def public_names():
    yield from (f"python {name}" for name in clausework.__all__)
    for kind in (clausework.Result, clausework.Table):
        yield from (f"python {kind.__name__}.{name}" for name in vars(kind) if name[0] != "_")
    for name, command in get_command(app).commands.items():
        yield f"command {name}"
        flags = (flag for each in command.params for flag in each.opts if flag[0] == "-")
        yield from (f"command {name} {flag}" for flag in flags)
    rules = load_rules()
    yield from (f"pack {name}" for name in rules.packs)
    for rule in rules.titles:
        program = rules.program(rule)
        for key in program.items:
            yield f"{rule} {'input ' * (key in program.inputs)}{key}"


def released():
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


def test_every_released_name_still_stands():
    assert sorted(released() - set(public_names())) == []


if __name__ == "__main__":
    names = sorted({*released(), *public_names()})
    RELEASED.write_text("\n".join(names) + "\n", encoding="utf-8", newline="\n")
