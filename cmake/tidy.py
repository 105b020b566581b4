"""Runs clang-tidy on sources: tidy.py BUILD_FOLDER JOBS FILE...

Most of its time goes on the libraries' headers, so files with the same flags are checked together, as one unit.
"""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

MOST_FILES = 14
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARATION = re.compile(r"^(?!TEST|using \w+::)\w[^(={;\n]*?(\w+)(?: final)? ?(?:[(={;]|: )", re.MULTILINE)


@dataclass
class Unit:
    flags: str
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def private_names(file: Path) -> set[str]:
    """Those that would clash with another file's. One that this misses only costs time."""
    return {"main"} & set(re.findall(r"^int (\w+)", file.read_text(), re.MULTILINE)) | {
        name for part in PRIVATE_PART.findall(file.read_text()) for name in DECLARATION.findall(part)
    }


def units_of(build: Path, files: list[Path]) -> list[Unit]:
    commands = json.loads((build / "compile_commands.json").read_text())
    flags_of = {Path(entry["file"]): entry["command"].split(" -o ")[0] for entry in commands}
    headers = [header for folder in {file.parent for file in files} for header in folder.glob("*.h")]
    public_names = {name for header in headers for name in DECLARATION.findall(header.read_text())}
    units: list[Unit] = []
    for file in files:
        flags, names = flags_of.get(file, str(file)), private_names(file)
        if names & public_names:
            flags = str(file)  # another file may include that header, so this one stays alone
        unit = next((u for u in units if u.flags == flags and len(u.files) < MOST_FILES and not u.names & names), None)
        if unit is None:
            units.append(unit := Unit(flags))
        unit.files.append(file)
        unit.names |= names
    return units


def is_clean(build: Path, files: list[Path]) -> bool:
    # Without the delay, half of the time would go on templates that nothing uses.
    options = ["-fdelayed-template-parsing", *(f"-include{file}" for file in files[:-1])]
    command = ["clang-tidy", "-p", str(build), "--quiet", *(f"--extra-arg={option}" for option in options), str(files[-1])]
    if len(files) > 1:
        command.append("--checks=-bugprone-suspicious-include")
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    clash = re.search(r".*:\d+: .*\[clang-diagnostic-.*", run.stdout)
    if clash and len(files) > 1:
        print(f"tidy: checking some files apart, which is slower, because of {clash[0]}", flush=True)
        return is_clean(build, files[: len(files) // 2]) & is_clean(build, files[len(files) // 2:])
    if run.returncode != 0:
        print(run.stdout, flush=True)
    return run.returncode == 0


def main() -> int:
    build, files = Path(sys.argv[1]), [Path(name).resolve() for name in sys.argv[3:] if name.endswith(".cpp")]
    units = sorted(units_of(build, files), key=lambda unit: -len(unit.files))
    with ThreadPoolExecutor(int(sys.argv[2])) as pool:
        return 0 if all(list(pool.map(lambda unit: is_clean(build, unit.files), units))) else 1


if __name__ == "__main__":
    sys.exit(main())
