"""Clean music, and what a horn and a transfer make of it."""
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import fft, signal

from . import disc, mixtures, wear
from .mixtures import LENGTH, SECONDS
from .sound import RATE, SOURCE_RATE, Random, Take, at_level, decode, rms, take_of, wander
from .sources import Sources, compact
from .work import Work

ORCHESTRAS = Path("/usr/share/games/wesnoth/1.16/data/core/music")
# Every fifth piece is held out.
HELD_OUT_EVERY = 5
# The sixths of an octave of analysis/finish/remaster/colour.h.
EDGES_HZ = np.minimum(1000 * 2 ** ((np.arange(41) - 22) / 6), 7600)
CORE = slice(14, 28)
# A band holds music if it has lost less than this, and the loud passages are above its noise.
MOST_LOSS_DB = 22


class Original(NamedTuple):
    voice: np.ndarray
    band: np.ndarray
    labels: Take
    spoken: bool = False


class Record(NamedTuple):
    """The music in `sound` has the level of the original from 400 Hz to 2 kHz."""
    sound: np.ndarray
    met_horn: bool
    response_db: np.ndarray
    held: np.ndarray


def orchestras(work: Work) -> list[Take]:
    paths = [path for path in sorted(ORCHESTRAS.glob("*.ogg")) if path.stat().st_size > 1e6]
    return [work.kept(f"orchestras/{path.stem}",
                      lambda: compact(take_of(decode(path)[:100 * SOURCE_RATE])))
            for place, path in enumerate(paths) if place % HELD_OUT_EVERY]


def original(played: list[Take], work: Work, sources: Sources, rng: Random) -> Original:
    """`played` are recordings of orchestras.

    Voices keep about their speed, or their formants would teach a spectrum that no singer has.
    Nothing is slowed, which would empty the top band.
    """
    kind = mixtures.choose(rng, karaoke=38, voice=26, speech=20, vowel=3, none=10, instrument=3)
    labels = (mixtures.rest(SECONDS - 0.005) if kind == "none"
              else mixtures.voice_line(sources, rng, kind, rng.uniform(0, 1.5)))
    voice, band = mixtures.at_rate(labels), np.zeros(LENGTH)
    pools = [pool for pool in (sources.accompaniments, sources.rendered_bands, played) if pool]
    if pools and rng.random() > {"none": 0, "speech": 0.75, "vowel": 0.7}.get(kind, 0.12):
        band = mixtures.playing(mixtures.pick(pools[rng.integers(len(pools))], rng), rng, 0)
        if sources.instruments and rng.random() < 0.15:
            band = band + mixtures.playing(mixtures.pick(sources.instruments, rng), rng) / 2
        band = at_level(band, 0 if kind == "none" else rng.uniform(-15, 0))
    if rng.random() < 0.2:
        voice, band = (disc.in_room(part, rng, rng.uniform(-20, -5)) for part in (voice, band))
    return Original(voice.astype(np.float16), band.astype(np.float16),
                    replace(labels, samples=labels.samples[:0]), kind == "speech")


def response_of(kind: str, rng: Random, length: int) -> np.ndarray:
    """An "acoustic" or "electrical" recorder, for the bins of an FFT."""
    hz = np.maximum(fft.rfftfreq(length, 1 / RATE), 1)
    octaves = np.log2(np.clip(hz, 150, 5000) / rng.uniform(700, 1500))
    acoustic = kind == "acoustic"
    ripple = np.interp(octaves, np.linspace(-4, 3, 300), wander(rng, 300, rng.uniform(2, 9)))
    db = (1 if acoustic else 0.5) * (rng.uniform(1, 4.5) * ripple + rng.normal(-0.5, 2.2) * octaves
                                     - rng.uniform(-0.3, 3) * octaves ** 2)
    low, high = ((rng.uniform(100, 350), rng.uniform(2500, 4800)) if acoustic
                 else (rng.uniform(40, 130), rng.uniform(4200, 6800)))
    return 10 ** (db / 20) / ((1 + (low / hz) ** rng.uniform(2, 7))
                              * (1 + (hz / high) ** rng.uniform(3.5, 13)))


def in_bands(power: np.ndarray, hz: np.ndarray) -> np.ndarray:
    """The mean of each band, along the first axis."""
    places = np.searchsorted(hz, EDGES_HZ)
    return np.array([power[first:max(end, first + 1)].mean(0)
                     for first, end in zip(places, places[1:])])


def recorded(music: np.ndarray, kind: str, sources: Sources, rng: Random, rate: int) -> Record:
    """A "modern" recording may be noisy, and has no colour. `rate` is that of the file to be."""
    length, met_horn = len(music), kind != "modern"
    hz = fft.rfftfreq(length, 1 / RATE)
    gains = response_of(kind, rng, length) if met_horn else np.ones(len(hz))
    level = rms(disc.filtered(music, gains))
    music = disc.filtered(music, gains) / level
    noise_db = (rng.triangular(-42, -20, -6) if rng.random() < (0.9 if met_horn else 0.3)
                else rng.uniform(-80, -40))
    noise = (wear.groove_noise(sources, rng, length) if rng.random() < 0.6
             else disc.surface(rng, length, sources.crackle)) * 10 ** (noise_db / 20)
    probe = disc.filtered(signal.unit_impulse(length, "mid"), gains)
    if met_horn:
        if rng.random() < 0.6:
            # A needle that cannot follow the groove adds harmonics and difference tones.
            drive = at_level(np.diff(music, prepend=0), 0) if rng.random() < 0.5 else music
            bent = rng.normal() * (drive ** 2 - 1) + rng.normal() * (np.tanh(drive) - drive / 2)
            noise = noise + at_level(bent, rng.uniform(-42, -18))
        if rng.random() < 0.2:
            noise = noise + at_level(wear.rasp(music, rng), rng.uniform(-32, -12))
        music, noise, probe = wear.transferred([music, noise, probe], rng, coded_share=0)
        noise = wear.coded([noise], rng)[0] if rng.random() < 0.1 else noise
    passed = hz < 0.47 * rate
    response_db = 10 * np.log10(in_bands(np.abs(fft.rfft(probe)) ** 2 * passed, hz) + 1e-9)
    mean_db = response_db[CORE].mean()
    bin_hz, _, cells = signal.stft(np.array([music, noise]), RATE, nperseg=1024, noverlap=0)
    loud, hiss = (np.quantile(in_bands(np.abs(each) ** 2, bin_hz), share, axis=1)
                  for each, share in zip(cells, (0.9, 0.8)))
    # Music without a bass lacks none.
    held = (response_db - mean_db > -MOST_LOSS_DB) & ((loud > hiss) | (EDGES_HZ[1:] < 2000))
    return Record((music + noise) * level / 10 ** (mean_db / 20), met_horn, response_db - mean_db,
                  held)
