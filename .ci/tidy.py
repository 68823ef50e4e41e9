"""Runs clang-tidy on the named sources: tidy.py JOBS FILE...

Nearly all of its time goes on the system's headers, so sources of one layer are read together.
A batch that does not compile as one is read again in halves.
"""
import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MOST_IN_BATCH = 14
OUR_CODE = r"/(analysis|widgets|app|tests|training)/.*\.(h|cpp)$"
# Clang knows neither these flags of GCC's nor its precompiled headers.
GCC_ONLY = re.compile(r" -fcx-limited-range| -mno-direct-extern-access| -include \S+cmake_pch\.hxx")
# What a line at the left margin declares: a type, or the first name before a bracket or an equals.
DECLARED = re.compile(r"^(?:(?:struct|enum class|class|using) (?!namespace)(\w+)"
                      r"|\w[^(={\n]*?[ *&](\w+) ?[(={])", re.M)
INCLUDED = re.compile(r'^#include "(.+)"$', re.M)
PRIVATE = re.compile(r"^namespace \{$(.*?)^\} // namespace$", re.M | re.S)


def private_names(source: Path) -> set[str]:
    return {kind or other for block in PRIVATE.findall(source.read_text())
            for kind, other in DECLARED.findall(block)}


def batches_of(sources: list[Path]) -> list[list[Path]]:
    """Of one layer, and with no private name in common. A program of its own stays alone, since
    the build may not compile it, and a neighbour could hide an include that it lacks."""
    batches: list[tuple[object, set[str], list[Path]]] = []
    for source in sources:
        alone = re.search(r"^int main\(", source.read_text(), re.M)
        parts = source.relative_to(ROOT).parent.parts
        layer = source if alone else parts[:3 if parts[:2] == ("tests", "app") else 2]
        names = private_names(source)
        for other, taken, batch in batches:
            if other == layer and not names & taken and len(batch) < MOST_IN_BATCH:
                taken |= names
                batch.append(source)
                break
        else:
            batches.append((layer, names, [source]))
    return sorted((batch for _, _, batch in batches), key=len, reverse=True)


def tidy(source: Path, database: Path, *options: str) -> str:
    """Its complaints. The program in tests/install includes the forwarding headers."""
    run = subprocess.run(
        ["clang-tidy-19", "--quiet", f"--config-file={ROOT}/.clang-tidy", "--extra-arg=-w",
         f"--extra-arg-before=-I{ROOT}/build/released", "-p", str(database), *options,
         str(source)],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    return (run.stdout or f"{source}: clang-tidy failed\n") if run.returncode != 0 else ""


def check(batch: list[Path], commands: dict[str, str]) -> str:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole = folder / "batch.cpp"
        whole.write_text("".join(
            f'#define main main{place}\n#include "{source}" // NOLINT\n#undef main\n'
            for place, source in enumerate(batch)))
        own = {str(source): commands[str(source)] for source in batch}
        # Each test has its own folder for what moc writes, and some have their own definitions.
        includes = " ".join(re.findall(r" (-I\S+|-isystem \S+|-DRECITAR\S+)",
                                       " ".join(own.values())))
        first = str(batch[0])
        own[str(whole)] = own[first].replace(f"-c {first}", f"{includes} -c {whole}")
        (folder / "compile_commands.json").write_text(json.dumps(
            [{"directory": str(ROOT / "build"), "file": file, "command": command}
             for file, command in own.items()]))
        if len(batch) == 1:
            return tidy(batch[0], folder)
        complaints = tidy(whole, folder, f"--header-filter={OUR_CODE}")
    if "clang-diagnostic-error" not in complaints:
        return complaints
    print(f"Reading {len(batch)} sources from {batch[0].name} on in halves.", flush=True)
    half = len(batch) // 2
    return check(batch[:half], commands) + check(batch[half:], commands)


def compile_commands() -> dict[str, str]:
    """By source. One that the build unites with others gets the command of the whole."""
    commands = {}
    for entry in json.loads((ROOT / "build/compile_commands.json").read_text()):
        file, command = entry["file"], GCC_ONLY.sub("", entry["command"])
        united = "/Unity/" in file
        for source in INCLUDED.findall(Path(file).read_text()) if united else [file]:
            commands[source] = command.replace(f"-c {file}", f"-c {source}")
    return commands


def main() -> None:
    sources = [Path(name).resolve() for name in sys.argv[2:]]
    commands = compile_commands()
    # What the build does not know, such as the example, is read like a source of the library.
    model = next(file for file in commands if file.endswith("/analysis/base/text.cpp"))
    for source in map(str, sources):
        commands.setdefault(source, commands[model].replace(f"-c {model}", f"-c {source}"))
    with ThreadPoolExecutor(int(sys.argv[1])) as pool:
        complaints = "".join(pool.map(lambda batch: check(batch, commands), batches_of(sources)))
    sys.exit(complaints or None)


if __name__ == "__main__":
    main()
