#!/usr/bin/env python3
"""Times recitar-cli beside FFmpeg and Praat, and prints the figures of docs/speed.md.

The job is the first three minutes of RECORDING, as mono WAV at 44.1 kHz. Run it on an idle machine.
"""
import argparse
import filecmp
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RATE = 44100
JOB_SECONDS = 180
LONG_SECONDS = 1800
# What the first release did not have.
NEW_STEPS_OFF = [word for setting in (
    "source.align=off", "repair.rumble=off", "repair.hum=off", "repair.cracks=off",
    "noise.sides=off", "melody.model=off", "harmonic.model=off", "surface.model=off",
    "surface.reduction=full") for word in ("--set", setting)]
EFFECTS = ("--semitones 4", "--formant 1.2", "--cross {job}", "--morph {job}")


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float


def run_once(command: list[str | Path]) -> Cost:
    start = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        complaints = process.stderr.read() if process.stderr else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command[0]} failed: {complaints.decode(errors='replace')}")
    return Cost(time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def measure(label: str, command: list[str | Path], repeats: int) -> Cost:
    """The fastest of some runs, which is the one that other work disturbed least."""
    cost = min(run_once(command) for _ in range(repeats))
    print(f"{label:42}{cost.seconds:7.2f} s{cost.cpu_seconds:7.2f} s of CPU"
          f"{cost.megabytes:6.0f} MB",
          flush=True)
    return cost


def report(label: str, value: float) -> None:
    print(f"    {label}: {value:.2f}", flush=True)


def cut(recording: Path, seconds: int, out: Path, rate: int = RATE) -> Path:
    """A recording that is too short is repeated."""
    run_once(["ffmpeg", "-nostdin", "-stream_loop", "-1", "-i", f"file:{recording}",
              "-t", str(seconds), "-ac", "1", "-ar", str(rate), out])
    return out


def benchmark(cli: Path, recording: Path, folder: Path, repeats: int) -> None:
    job = cut(recording, JOB_SECONDS, folder / "job.wav")

    def ours(verb: str, source: Path, out: str, *more: str) -> list[str | Path]:
        return [cli, verb, source, "-o", folder / out, "--force", *more]

    denoiser = measure("ffmpeg -af adeclick,afftdn",
                       ["ffmpeg", "-nostdin", "-y", "-i", job, "-af", "adeclick,afftdn",
                        folder / "peer.wav"], repeats)
    restore = measure("restore", ours("restore", job, "all.wav"), repeats)
    report("over FFmpeg's time", restore.seconds / denoiser.seconds)
    plain = measure("restore, new steps off", ours("restore", job, "plain.wav", *NEW_STEPS_OFF),
                    repeats)
    report("over FFmpeg's time", plain.seconds / denoiser.seconds)

    script = folder / "pitch.praat"
    script.write_text('Read from file: "job.wav"\n'
                      'To Pitch (ac): 0.0064, 75, 15, "no", 0.03, 0.45, 0.01, 0.35, 0.14, 1100\n')
    praat = measure("Praat, To Pitch (ac)", ["praat_nogui", "--run", script], repeats)
    pitch = measure("pitch", ours("pitch", job, "track.csv"), repeats)
    report("over Praat's time", pitch.seconds / praat.seconds)
    plain = measure("pitch, melody.model=off",
                    ours("pitch", job, "track.csv", "--set", "melody.model=off"), repeats)
    report("over Praat's time", plain.seconds / praat.seconds)

    one, two = (measure(f"restore --threads {count}",
                        ours("restore", job, f"{count}.wav", "--threads", count), repeats)
                for count in "12")
    report("two cores' speed over one's", one.seconds / two.seconds)
    if not filecmp.cmp(folder / "1.wav", folder / "2.wav", shallow=False):
        raise SystemExit("one thread and two wrote different files")

    long_job = cut(recording, LONG_SECONDS, folder / "long.wav")
    long_run = measure("restore, 30 minutes", ours("restore", long_job, "long out.wav"), 1)
    report("over the time for 3", long_run.seconds / restore.seconds)
    report("memory over that of the samples",
           long_run.megabytes / (4 * RATE * LONG_SECONDS / 2**20))

    long_job.unlink()
    long_job = cut(recording, LONG_SECONDS, long_job, 96000)
    measure("restore, 30 minutes at 96 kHz", ours("restore", long_job, "long out.wav"), 1)
    measure("the same, to 48 kHz and -18 LUFS",
            ours("restore", long_job, "long out.wav",
                 "--set", "export.rate=48000", "--set", "export.loudness=-18"), 1)

    for options in ("--accompaniment 0", "--engine miller"):
        measure(f"restore {options}", ours("restore", job, "other.wav", *options.split()), 1)
    for effect in EFFECTS:
        words = [word.format(job=job) for word in effect.split()]
        cost = measure(f"transform {words[0]}", ours("transform", job, "other.wav", *words), 1)
        report("times real time", JOB_SECONDS / cost.seconds)
    excerpt = cut(recording, 20, folder / "short.wav")
    measure("decompose, 20 seconds", ours("decompose", excerpt, "other.wav"), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recording", type=Path, metavar="RECORDING")
    parser.add_argument("--cli", type=Path,
                        default=Path(__file__).resolve().parents[2] / "build/bin/recitar-cli")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each compared command")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        benchmark(options.cli, options.recording, Path(folder), max(1, options.repeats))


if __name__ == "__main__":
    main()
