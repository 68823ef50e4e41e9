"""Which files of a folder of data serve as what, going by a manifest such as corpus.tsv."""
import csv
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

ROLES = ("karaoke", "voice", "speech", "choir", "instrument", "band", "song", "crackle", "groove",
         "spans", "held-out")


@dataclass(frozen=True)
class Span:
    sung: bool
    from_seconds: float
    to_seconds: float


@dataclass(frozen=True)
class Corpus:
    files: dict[str, list[Path]]
    records: dict[Path, list[Span]]
    pauses: list[tuple[Path, Span]]


def read_table(path: Path, *columns: str) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file, delimiter="\t", restval="")
        if not set(columns) <= set(reader.fieldnames or ()):
            raise SystemExit(f"{path}: needs the tab-separated columns {', '.join(columns)}")
        return [{name: row[name].strip() for name in columns} for row in reader
                if any(row[name].strip() for name in columns)]


def read_spans(table: Path, folder: Path,
               kinds: tuple[str, ...] = ("instruments", "singing")) -> list[tuple[Path, Span]]:
    spans = []
    for row in read_table(table, "file", "holds", "from_s", "to_s"):
        try:
            sung = bool(kinds.index(row["holds"]))
            spans.append(((folder / row["file"]).resolve(),
                          Span(sung, float(row["from_s"]), float(row["to_s"]))))
        except ValueError:
            raise SystemExit(f"{table}: a span holds {' or '.join(kinds)}, between two numbers "
                             f"of seconds, unlike {' '.join(row.values())}") from None
    return spans


def read_corpus(data: Path, manifest: Path) -> Corpus:
    """No file whose name matches a held-out pattern is in the result.

    A spans.tsv beside the manifest adds spans to those of the records in `data` that it names,
    and a pauses.tsv there marks noise alone in those whose role is "groove".
    """
    rows = read_table(manifest, "role", "pattern")
    for row in rows:
        if row["role"] not in ROLES:
            raise SystemExit(f"{manifest}: the role \"{row['role']}\" is none of "
                             + ", ".join(ROLES))
    held_out = [row["pattern"] for row in rows if row["role"] == "held-out"]

    def usable(path: Path) -> bool:
        return path.is_file() and not any(fnmatch(path.name, each) for each in held_out)

    files = {role: sorted(path for row in rows if row["role"] == role
                          for path in data.glob(row["pattern"]) if usable(path))
             for role in ROLES[:-1]}
    if not files["karaoke"] + files["voice"]:
        raise SystemExit(f"{data}: holds no singing that {manifest} names")
    spans = [span for table in files["spans"] for span in read_spans(table, table.parent)]
    if (more := manifest.with_name("spans.tsv")).exists() and more not in files["spans"]:
        spans += read_spans(more, data)
    records: dict[Path, list[Span]] = {}
    for path, span in spans:
        if usable(path):
            records.setdefault(path, []).append(span)
    marked = manifest.with_name("pauses.tsv")
    pauses = read_spans(marked, data, ("surface",)) if marked.exists() else []
    return Corpus(files, records, [pause for pause in pauses if pause[0] in files["groove"]])
