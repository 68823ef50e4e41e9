"""Reads the corpus and labels it: the material that mixtures are made of."""
import hashlib
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage, signal

from . import bands
from .corpus import Corpus, Span
from .sound import (LABEL_RATE, RATE, SILENT, SOURCE_RATE, UNVOICED, VOICED, Take, decode, fitted,
                    read_track, rms, take_of)
from .work import Work

# Nearly all the real singers are men. This far up, with their formants kept, they are sopranos.
RAISED_SEMITONES = 7
PRAAT_SCRIPT = """
Read from file: "in.wav"
To Pitch (ac): 0.005, {lowest}, 15, "no", 0.02, 0.45, 0.01, 0.35, 0.14, {highest}
for label from 0 to {count}
    hz = Get value at time: label / {rate}, "Hertz", "linear"
    appendInfoLine: if hz = undefined then 0 else hz fi
endfor
"""


@dataclass(frozen=True)
class Sources:
    karaoke: list[Take]
    voices: list[Take]
    choir: list[Take]
    speech: list[Take]
    instruments: list[Take]
    accompaniments: list[Take]
    rendered_bands: list[Take]
    rendered_leads: list[Take]
    crackle: list[Take]
    # Each real record as it is, and raised.
    records: list[tuple[Take, Take]]
    # The real records whose noise may be learned; the spectrum that never leaves each, as gains
    # from 0 Hz to half of RATE; and their pauses, at RATE.
    grooves: list[Take]
    groove_colours: list[np.ndarray]
    pauses: list[np.ndarray]


def compact(take: Take) -> Take:
    return replace(take, samples=(take.samples / rms(take.samples)).astype(np.float16))


def labelled_by_praat(path: Path, highest_hz: int) -> Take:
    """A clean solo. What has no pitch counts as unvoiced where it is loud and near a note."""
    samples = decode(path)
    count = len(samples) * LABEL_RATE // SOURCE_RATE
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(Path(folder, "in.wav"), decode(path, RATE), RATE, "FLOAT")
        script = Path(folder, "pitch.praat")
        script.write_text(PRAAT_SCRIPT.format(lowest=65, highest=highest_hz, count=count - 1,
                                              rate=LABEL_RATE))
        text = subprocess.check_output(["praat_nogui", "--run", script], text=True)
    take = take_of(samples, np.array(text.split(), float))
    power = np.square(take.samples).reshape(count, -1).mean(1)
    voiced = take.voicing == VOICED
    if not voiced.any():
        raise RuntimeError(f"{path}: has no pitch anywhere")
    loud = power > max(np.median(power[voiced]) / 2000, 4 * np.quantile(power, 0.03))
    unvoiced = loud & ndimage.maximum_filter1d(voiced, LABEL_RATE // 2)
    return compact(replace(take, voicing=np.where(voiced, VOICED, UNVOICED * unvoiced)))


def labelled_karaoke(path: Path) -> Take:
    pitch_hz, voicing, _ = read_track(path.with_name(path.name.split(".voice.")[0] + ".csv"))
    return compact(take_of(decode(path), pitch_hz, voicing))


def tracked_record(work: Work, path: Path) -> tuple[Take, Take]:
    """As it is, and raised. The track is the one without the model, and `trust` its confidence."""
    with tempfile.TemporaryDirectory() as folder:
        plain, raised, track = (Path(folder, name) for name in ("a.wav", "b.wav", "track.csv"))
        soundfile.write(plain, decode(path, RATE) / 2, RATE, "FLOAT")
        work.cli("pitch", plain, "-o", track, "--set", "melody.model=off")
        work.cli("transform", plain, "-o", raised, "--pitch", track,
                 "--set", f"shift.semitones={RAISED_SEMITONES}")
        pitch_hz, voicing, confidence = read_track(track)
        take = take_of(decode(plain), pitch_hz, voicing)
        higher = fitted(decode(raised), len(take.samples))
    take = replace(take, trust=fitted(confidence, len(take.trust)))
    ratio = 2 ** (RAISED_SEMITONES / 12)
    return compact(take), compact(replace(take, samples=higher, pitch_hz=take.pitch_hz * ratio))


def within_spans(take: Take, spans: list[Span]) -> Take:
    """The track is believed only in sung spans, and only in part. Its doubtful frames count too:
    they are the gaps between syllables, which a network would otherwise learn to voice."""
    seconds = np.arange(len(take.sung)) / LABEL_RATE
    holds = np.full(len(seconds), np.nan)
    for span in spans:
        holds[(seconds >= span.from_seconds) & (seconds < span.to_seconds)] = span.sung
    sure = take.trust > 0.8
    voiced = (take.voicing == VOICED) & (holds == 1)
    return replace(take, pitch_hz=take.pitch_hz * voiced, voicing=np.where(voiced, VOICED, SILENT),
                   trust=(holds == 1) * np.where(voiced & sure, 0.5, 0.3),
                   sung=np.where(holds == 0, 0, np.where(voiced & sure, 1, np.nan)))


def lasting_colour(path: Path) -> np.ndarray:
    power = signal.spectrogram(decode(path, RATE), RATE, "hann", 2048, 1024)[2]
    sounding = power[:, power.sum(0) > np.median(power.sum(0)) / 300]
    gains = np.sqrt(np.quantile(sounding, 0.1, axis=1))
    return gains / gains.max() + 1e-4


def name_of(*parts: object) -> str:
    return "sources/" + hashlib.sha1(repr(parts).encode()).hexdigest()[:16]


def load_sources(work: Work, corpus: Corpus) -> Sources:
    def by_praat(role: str, highest_hz: int) -> list[Take]:
        return [work.kept(name_of(role, path), lambda: labelled_by_praat(path, highest_hz))
                for path in corpus.files[role]]

    def unlabelled(paths: list[Path]) -> list[Take]:
        return [work.kept(name_of(path), lambda: compact(take_of(decode(path)))) for path in paths]

    def rendered(lead: bool) -> list[Take]:
        songs = corpus.files["song"]
        return [take for font in bands.SOUND_FONTS if songs for take in work.kept(
            name_of(font, lead, songs),
            lambda: [compact(take_of(piece)) for piece in bands.render(
                songs, font, lead, work.random("band", font, lead))])]

    def record(path: Path, spans: list[Span]) -> tuple[Take, Take]:
        plain, raised = work.kept(name_of("record", path), lambda: tracked_record(work, path))
        return within_spans(plain, spans), within_spans(raised, spans)

    karaoke = corpus.files["karaoke"]
    choir = by_praat("choir", 1200)
    return Sources(
        karaoke=[work.kept(name_of(path), lambda: labelled_karaoke(path)) for path in karaoke],
        voices=choir + by_praat("voice", 1200),
        choir=choir,
        speech=by_praat("speech", 500),
        instruments=by_praat("instrument", 1500),
        accompaniments=unlabelled([path.with_name(path.name.replace(".voice.", ".band."))
                                   for path in karaoke] + corpus.files["band"]),
        rendered_bands=rendered(lead=False),
        rendered_leads=rendered(lead=True),
        crackle=unlabelled(corpus.files["crackle"]),
        records=[record(path, spans) for path, spans in corpus.records.items()],
        grooves=unlabelled(corpus.files["groove"]),
        groove_colours=[work.kept(name_of("colour", path), lambda: lasting_colour(path))
                        for path in corpus.files["groove"]],
        pauses=[work.kept(name_of(path, span), lambda: decode(path, RATE)[
            int(span.from_seconds * RATE):int(span.to_seconds * RATE)].copy())
            for path, span in corpus.pauses])
