"""Seeded random sides whose singer is known, and excerpts of real ones in new clothes."""
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage, signal

from . import disc, synthetic, wear
from .sound import (LABEL_RATE, RATE, SILENT, SOURCE_RATE, VOICED, Random, Take, at_level, faded,
                    fitted, joined, per_sample, played, rms, take_of, transposed, wander)
from .sources import Sources

SECONDS = 12
LABELS = SECONDS * LABEL_RATE
LENGTH = SECONDS * RATE
ALONE_SHARES = {"none": 0.08, "vowel": 0.6, "speech": 0.5}


@dataclass(frozen=True)
class Mixture:
    """`mix` and `voice` are at RATE. Of `labels`, the samples do not count."""
    mix: np.ndarray
    voice: np.ndarray
    labels: Take

    def write(self, folder: Path, rate: int = RATE) -> tuple[Path, Path]:
        gain = 0.5 / (np.abs(self.mix).max() + 1e-9)
        paths = folder / "mix.wav", folder / "voice.wav"
        for path, samples in zip(paths, (self.mix, self.voice)):
            soundfile.write(path, signal.resample_poly(gain * samples, rate, RATE), rate, "FLOAT")
        return paths


def pick(takes: list[Take], rng: Random) -> Take:
    """Long takes more often than short ones, but not in proportion."""
    weights = np.sqrt([take.seconds for take in takes])
    return takes[rng.choice(len(takes), p=weights / weights.sum())]


def choose(rng: Random, **weights: float) -> str:
    shares = np.array(list(weights.values()))
    return str(rng.choice(list(weights), p=shares / shares.sum()))


def rest(seconds: float) -> Take:
    return take_of(np.zeros(int(seconds * SOURCE_RATE) + SOURCE_RATE // LABEL_RATE, np.float32))


def at_rate(take: Take) -> np.ndarray:
    return fitted(signal.resample_poly(take.samples, RATE, SOURCE_RATE), LENGTH)


def phrase_of(take: Take, speed: float, vibrato: float, rng: Random) -> Take:
    """Some seconds that begin and end in a rest, if there is one near."""
    count = int(rng.uniform(2.5, 10) * LABEL_RATE)
    first = int(rng.uniform(0, max(0.0, take.seconds - 3)) * LABEL_RATE)
    rests = np.flatnonzero(take.voicing[:first] == SILENT)
    first = rests[-1] if len(rests) and first - rests[-1] < 3 * LABEL_RATE else first
    speeds = speed * 2 ** (synthetic.vibrato_cents(rng, count, vibrato) / 1200)
    rests = np.flatnonzero(played(take, first / LABEL_RATE, speeds).voicing == SILENT)
    count = rests[-1] if len(rests) and rests[-1] > count // 2 else count
    return played(take, first / LABEL_RATE, speeds[:count])


def usual_hz(take: Take) -> float:
    return float(np.median(take.pitch_hz[take.pitch_hz > 0]))


def raised(take: Take, rng: Random) -> Take:
    """Into a soprano's upper range. A take without a note rises as far as one with them might."""
    sung = take.pitch_hz[take.pitch_hz > 0]
    top_hz = np.quantile(sung, 0.9) if len(sung) else 450
    return transposed(take, float(np.clip(rng.uniform(700, 1500) / top_hz, 1, 3)))


def voice_line(sources: Sources, rng: Random, kind: str,
               semitones: float | None = None) -> Take:
    """One singer's phrases, with rests between them. A few are far softer than the others.

    `kind` is a role of the corpus; "again", for one of those sung to another tune, "held" on long
    high notes, or as a "coloratura"; a high voice played faster, as a "soprano", or "raised" to
    her top notes; one who may "whisper"; or synthetic: a "tone", a "vowel", a "formant" singer who
    has vibrato, or either with "vibrato" over a drone. `semitones` fixes the speed of a take.
    """
    takes = {"karaoke": sources.karaoke, "voice": sources.voices, "speech": sources.speech,
             "instrument": sources.instruments,
             "whisper": sources.speech + sources.karaoke}.get(kind)
    take = pick(takes or sources.karaoke + sources.voices + sources.speech, rng)
    speed = 2 ** (rng.uniform(-2, 3) / 12 if rng.random() < 0.6 else rng.uniform(-4, 8) / 12)
    speed = speed if semitones is None else 2 ** (semitones / 12)
    vibrato = rng.uniform(25, 100) * (kind in ("karaoke", "voice") and rng.random() < 0.25)
    centre_hz = 2 ** rng.uniform(np.log2(130), np.log2(750))
    if kind == "raised":
        take = pick([each for each in sources.voices if usual_hz(each) > 200] or [take], rng)
        speed, vibrato = 2 ** rng.uniform(-0.1, 0.25), rng.choice([0, rng.uniform(15, 60)])
    if kind == "soprano":
        take = pick([each for each in sources.voices if usual_hz(each) > 230] or [take], rng)
        speed = float(np.clip(rng.uniform(480, 1150) / usual_hz(take), 1, 2.3))
        vibrato = rng.choice([0, rng.uniform(15, 60)])
    parts = [rest(rng.choice([0, 0.3, rng.uniform(0, 6)]))]
    if kind in ("vowel", "tone") and rng.random() < 0.3:
        whole = synthetic.tone(rng, SECONDS, kind == "vowel", rng.choice([0, 0, 60]))
        return replace(whole, samples=at_level(whole.samples, 0))
    while sum(part.seconds for part in parts) < SECONDS:
        if kind in ("vowel", "tone", "vibrato", "formant"):
            extent = rng.uniform(20, 110) * (kind in ("vibrato", "formant") or rng.random() < 0.4)
            vowel = kind in ("vowel", "formant") or (kind == "vibrato" and rng.random() < 0.5)
            phrase = synthetic.tone(rng, rng.uniform(1, 6), vowel, extent)
        elif kind == "held":
            phrase = synthetic.sung_again(phrase_of(pick(sources.voices or [take], rng), 1, 0, rng),
                                          rng.uniform(350, 1350), rng, held=True)
        elif kind == "coloratura":
            phrase = synthetic.sung_again(phrase_of(pick(sources.voices or [take], rng), 1, 0, rng),
                                          rng.uniform(750, 1300), rng)
        elif kind == "again":
            phrase = synthetic.sung_again(phrase_of(take, 1, 0, rng), centre_hz, rng)
        else:
            phrase = phrase_of(take, speed, vibrato, rng)
        db = rng.normal(0, 2) - (rng.uniform(8, 28) if rng.random() < 0.08 else 0)
        # A phrase that is all rest must not be brought up to the level of singing.
        level = rms(phrase.samples) if np.mean(phrase.voicing == VOICED) > 0.2 else 1
        if kind == "whisper" and rng.random() < 0.6 and phrase.seconds > 0.2:
            phrase, db = synthetic.whispered(phrase, rng), db - rng.uniform(0, 10)
        parts += [faded(phrase, 10 ** (db / 20) / level),
                  rest(rng.uniform(0.05, 0.6) if rng.random() < 0.55 else rng.uniform(0.6, 6))]
    line = played(joined([*parts, rest(0.1)]), 0, np.ones(LABELS))
    return raised(line, rng) if kind == "raised" else line


def turning(rng: Random, semitones: float) -> np.ndarray:
    """A speed with the wow of an off-centre disc, and flutter."""
    wow = np.sin(2 * np.pi * (1.3 * np.arange(LABELS) / LABEL_RATE + rng.random()))
    unsteady = rng.uniform(0, 0.006) * wow + rng.uniform(0, 0.002) * wander(rng, LABELS, 12)
    return 2 ** (semitones / 12) * (1 + unsteady * (rng.random() < 0.5))


def playing(take: Take, rng: Random, lowest_semitones: float = -4) -> np.ndarray:
    """SECONDS of an instrumental take at another speed, repeated if it is shorter."""
    speed = turning(rng, rng.uniform(lowest_semitones, 4))
    start = rng.uniform(0, max(0.0, take.seconds - SECONDS * speed.mean() - 0.1))
    samples = np.resize(faded(played(take, start, speed)).samples, SECONDS * SOURCE_RATE)
    return at_level(at_rate(take_of(samples)), 0)


def interludes_of(sources: Sources) -> list[Take]:
    """The spans of real records in which only instruments play."""
    found = []
    for plain, _ in sources.records:
        for (span,) in ndimage.find_objects(ndimage.label(plain.sung == 0)[0]):
            if span.stop - span.start > 4 * LABEL_RATE:
                step = SOURCE_RATE // LABEL_RATE
                found.append(take_of(plain.samples[span.start * step:span.stop * step]))
    return found


def without_sung_records(sources: Sources) -> Sources:
    """For the models of noise, which are measured on those records."""
    return replace(sources, records=[pair for pair in sources.records
                                     if not (pair[0].sung == 1).any()])


def band_for(voice: Take, sources: Sources, rng: Random) -> np.ndarray:
    """An accompaniment for a voice at 0 dB. It may rise in the rests, and so may a soloist."""
    singing = ndimage.maximum_filter1d(voice.voicing == VOICED, int(rng.integers(20, 90)))
    resting = per_sample(1 - ndimage.uniform_filter1d(1.0 * singing, 20), RATE)
    pools = {"karaoke": sources.accompaniments, "rendered": sources.rendered_bands,
             "real": interludes_of(sources)}
    band = np.zeros(LENGTH)
    shares = {name: share * bool(pools[name])
              for name, share in (("karaoke", 0.3), ("rendered", 0.3), ("real", 0.4))}
    if any(shares.values()):
        under_db = rng.uniform(-18, 0) if rng.random() < 0.6 else rng.uniform(-7, 2)
        db = under_db + resting * rng.choice([0, rng.uniform(0, 8)])
        band += playing(pick(pools[choose(rng, **shares)], rng), rng) * 10 ** (db / 20)
    soloists = (sources.rendered_leads if rng.random() < 0.6 else []) or sources.instruments
    if soloists and rng.random() < 0.5:
        db = resting * rng.uniform(-8, 3) + (1 - resting) * rng.uniform(-30, -5)
        band += playing(pick(soloists, rng), rng) * 10 ** (db / 20)
    if singing.any() and rng.random() < 0.1:
        band += at_level(at_rate(synthetic.doubling(voice, rng)), rng.uniform(-20, -8))
    return disc.in_room(band, rng, rng.uniform(-15, 0)) if rng.random() < 0.5 else band


def solo_beside(voice: Take, sources: Sources, rng: Random) -> np.ndarray:
    """A soloist as loud as the singer, who plays the interludes and often goes on beside them."""
    soloists = (sources.rendered_leads if rng.random() < 0.45 else []) or sources.instruments
    if not soloists:
        return np.zeros(LENGTH)
    singing = ndimage.maximum_filter1d(voice.voicing == VOICED, int(rng.integers(20, 90)))
    resting = per_sample(1 - ndimage.uniform_filter1d(1.0 * singing, 20), RATE)
    db = resting * rng.uniform(-4, 3) + (1 - resting) * rng.choice([-60, rng.uniform(-9, 0)])
    take = pick(soloists, rng)
    if rng.random() < 0.3:
        # The players of the old records waver more than today's.
        cents = synthetic.vibrato_cents(rng, len(take.pitch_hz), rng.uniform(8, 30))
        take = played(take, 0, 2 ** (cents / 1200))
    return playing(take, rng) * 10 ** (db / 20)


def struck(band: np.ndarray, rng: Random) -> np.ndarray:
    """Chords that die away, with silence between some: of the band's sound, or of plain partials.

    They stand far above the quiet moments of a side, as a piano does, and are still no voice.
    """
    chords = np.zeros(LENGTH)
    plain, gap = rng.random() < 0.4, rng.uniform(0.3, 1.2)
    seconds = np.arange(2 * RATE) / RATE
    for first in (RATE * np.cumsum(gap * rng.choice([0.5, 1, 1, 2], 40))).astype(int):
        if first >= LENGTH:
            break
        sound = at_rate(synthetic.drone(rng, 2)) if plain else band[first:]
        decay = np.exp(-seconds / rng.uniform(0.15, 0.8)) * np.minimum(1, seconds * 300)
        chord = at_level(fitted(sound, len(decay)), rng.normal(0, 3)) * decay * (1 - seconds / 2)
        chords[first:first + len(chord)] += chord[:LENGTH - first]
    return at_level(chords, rng.uniform(-18, -1))


@dataclass(frozen=True)
class Performance:
    """What reaches the groove. It is `old` if it went through a horn."""
    voice: np.ndarray
    band: np.ndarray
    labels: Take
    old: bool
    droning: bool


def performed(sources: Sources, rng: Random, kind: str, sparse: bool,
              soloist: bool = False, recorded: bool = True) -> Performance:
    """`kind` is one of voice_line's, or "none" for a side without a singer. Unless it is
    `recorded`, it meets no horn."""
    labels = rest(SECONDS - 0.005) if kind == "none" else voice_line(sources, rng, kind)
    voice = at_rate(labels)
    if rng.random() < 0.15:
        voice = disc.in_room(voice, rng, rng.uniform(-22, -8))
    alone = kind == "tone" or rng.random() < ALONE_SHARES.get(kind, 0.14)
    band = np.zeros(LENGTH) if alone else band_for(labels, sources, rng)
    if kind == "whisper":
        band *= 10 ** (rng.uniform(-25, -6) / 20)
    if soloist:
        band = band * 10 ** (rng.uniform(-12, 0) / 20) + solo_beside(labels, sources, rng)
    if sparse and not alone:
        band = struck(band, rng)
    droning = kind == "vibrato" or (kind in ("karaoke", "voice") and rng.random() < 0.04)
    if droning:
        drone = at_level(at_rate(synthetic.drone(rng, SECONDS)), rng.uniform(-12, 5))
        band = drone + band * (rng.random() < 0.3)
    old = recorded and rng.random() < (0.35 if alone or droning else 0.72)
    if old or (recorded and rng.random() < 0.5):
        gains = disc.horn_gains(rng, LENGTH, narrow=old)
        voice, band = (disc.filtered(part, gains) * (rms(part) / rms(disc.filtered(part, gains)))
                       for part in (voice, band))
    return Performance(voice, band, labels, old, droning)


def simulated(sources: Sources, rng: Random, kind: str, sparse: bool = False,
              soloist: bool = False) -> Mixture:
    """A performance with the noise of a disc."""
    performance = performed(sources, rng, kind, sparse, soloist)
    voice, band, labels, old, droning = vars(performance).values()
    mix = voice + band
    if old and rng.random() < 0.2:
        mix = mix + disc.damage(mix, rng)
    if old or rng.random() < 0.4:
        db = rng.triangular(-32, -10, -1) if old else rng.uniform(-70, -15)
        db -= 10 * (kind == "whisper")
        noise = (wear.groove_noise(sources, rng, LENGTH) if rng.random() < 0.4
                 else disc.surface(rng, LENGTH, sources.crackle))
        mix = mix + noise * 10 ** (db / 20)
    at_work = labels.voicing != SILENT if kind == "whisper" else labels.voicing == VOICED
    near = ndimage.maximum_filter1d(at_work, LABEL_RATE)
    sung = np.where(ndimage.maximum_filter1d(at_work, LABEL_RATE // 3), 1,
                    np.where(near, np.nan, 0))
    if droning:
        # With no singer in sight, it is a tone that is alone.
        near = ndimage.maximum_filter1d(labels.voicing == VOICED, 3 * LABEL_RATE)
        sung = np.where(near, sung, np.nan)
    return Mixture(mix, voice, replace(labels, trust=1.0 * near, sung=sung))


def duet(sources: Sources, rng: Random, kind: str = "voice") -> tuple[Mixture, Take]:
    """A side with two singers, who are often of a choir, and the labels of the second.
    Those of another `kind` than "voice" often have no band, horn or noise."""
    plain = kind != "voice" and rng.random() < 0.6
    if kind == "voice" and sources.choir and rng.random() < 0.7:
        start, speed = rng.uniform(0, 40), np.full(LABELS, 2 ** (rng.uniform(-3, 3) / 12))
        takes = [sources.choir[i] for i in rng.choice(len(sources.choir), 2)]
        one, other = (played(joined([played(take, start, speed), rest(SECONDS + 1)]), 0,
                             np.ones(LABELS)) for take in takes)
    else:
        one, other = (voice_line(sources, rng, kind) for _ in range(2))
    voice = at_level(at_rate(one), 0) + at_level(at_rate(other), rng.uniform(-12, 0))
    if plain:
        mix = voice + at_level(rng.standard_normal(LENGTH), rng.uniform(-70, -25))
    else:
        mix = voice + band_for(one, sources, rng) * 10 ** (rng.uniform(-20, -3) / 20)
        mix = at_level(disc.filtered(mix, disc.horn_gains(rng, LENGTH, rng.random() < 0.8)), 0)
        mix = mix + at_level(disc.surface(rng, LENGTH, sources.crackle), rng.uniform(-30, -8))
    either = (one.voicing == VOICED) | (other.voicing == VOICED)
    near = ndimage.maximum_filter1d(either, LABEL_RATE)
    sung = np.where(ndimage.maximum_filter1d(either, LABEL_RATE // 3), 1, np.where(near, np.nan, 0))
    return Mixture(mix, voice, replace(one, trust=1.0 * near, sung=sung)), other


def from_record(sources: Sources, rng: Random, high: bool = False) -> Mixture:
    """Records stand on both sides of the label, or a model learns that what is old is no singer.

    So a record is chosen, then singing or instruments, and both get the same treatment.
    """
    wanted = int(rng.random() < (0.8 if high else 0.55))
    having = [pair for pair in sources.records if (pair[0].sung == wanted).any()] or sources.records
    weights = np.array([np.sum(pair[0].sung == wanted) + 1 for pair in having]) ** 0.35
    take = having[rng.choice(len(having), p=weights / weights.sum())][int(rng.random() < 0.3)]
    known = np.flatnonzero(take.sung == wanted)
    centre = rng.choice(known) / LABEL_RATE if len(known) else 0
    speed = turning(rng, rng.uniform(-3, 4))
    start = np.clip(centre - SECONDS / 2, 0, max(0, take.seconds - SECONDS * speed.mean() - 0.1))
    labels = played(take, start, speed)
    labels = raised(labels, rng) if high else labels
    mix = at_level(at_rate(labels), 0)
    others = interludes_of(sources) + sources.rendered_bands[::10]
    if others and rng.random() < 0.4:
        mix = mix + at_level(playing(pick(others, rng), rng), rng.uniform(-16, -3))
    if rng.random() < 0.25:
        solo = solo_beside(labels, sources, rng)
        # Where nobody knows who sounds, the record's own singer must stay the loudest.
        mix = mix + solo * per_sample(fitted(np.where(labels.sung == 0, 1, 0.4), LABELS), RATE)
    mix = at_level(disc.filtered(mix, disc.horn_gains(rng, LENGTH, rng.random() < 0.5)), 0)
    if rng.random() < 0.15:
        mix = mix + disc.damage(mix, rng)
    if rng.random() < 0.6:
        mix = mix + at_level(disc.surface(rng, LENGTH, sources.crackle), rng.uniform(-28, -5))
    return Mixture(mix, np.zeros(LENGTH), labels)
