"""Voices that nobody sang: a take sung again to another tune, formant vowels, and plain tones."""
from dataclasses import replace

import numpy as np
from scipy import ndimage, signal

from .sound import (LABEL_RATE, RATE, SILENT, SOURCE_RATE, UNVOICED, VOICED, Random, Take, fitted,
                    per_sample, played, rms, take_of, wander)

TOP_HZ = 7000
HIGHEST_HZ = 1600
MOST_HARMONICS = 40
PARALLEL_SHARE = 0.4
ENVELOPE_HZ = np.arange(0, TOP_HZ + 1, 50.0)


def held_through_rests(pitch_hz: np.ndarray) -> np.ndarray:
    voiced = np.flatnonzero(pitch_hz)
    return np.interp(np.arange(len(pitch_hz)), voiced, pitch_hz[voiced])


def sum_of_harmonics(pitch_hz: np.ndarray, envelopes: np.ndarray, rng: Random) -> np.ndarray:
    """At SOURCE_RATE. `envelopes` has amplitudes at ENVELOPE_HZ, in a row for each label."""
    turns = np.cumsum(per_sample(pitch_hz, RATE)) / RATE % 1
    phase = (2 * np.pi * turns).astype(np.float32).reshape(len(pitch_hz), -1)
    ramp = np.linspace(0, 1, phase.shape[1], endpoint=False, dtype=np.float32)
    total, labels = np.zeros_like(phase), np.arange(len(pitch_hz))
    scatter = rng.choice([0, 0.5, 3])
    for k in range(1, min(MOST_HARMONICS, int(TOP_HZ / pitch_hz.min())) + 1):
        places = k * pitch_hz / ENVELOPE_HZ[1]
        sizes = ndimage.map_coordinates(envelopes, [labels, places], order=1).astype(np.float32)
        offset = np.float32(scatter * rng.standard_normal())
        total += ((sizes[:, None] + np.diff(sizes, append=sizes[-1])[:, None] * ramp)
                  * np.sin(k * phase + offset))
    return signal.resample_poly(total.ravel(), SOURCE_RATE // RATE, 1)


def vibrato_cents(rng: Random, count: int, extent: float) -> np.ndarray:
    cycles = np.cumsum(rng.uniform(4.8, 7.8) * (1 + 0.07 * wander(rng, count, 2))) / LABEL_RATE
    return extent * np.abs(1 + 0.3 * wander(rng, count, 1.5)) * np.sin(2 * np.pi * cycles)


def tune(rng: Random, count: int, centre_hz: float, human: bool) -> np.ndarray:
    """Notes around a pitch. A person glides from one to the next, and is never quite steady."""
    lengths = (LABEL_RATE * rng.uniform(0.25, 1.2) * rng.lognormal(0, 0.7, count)).astype(int) + 8
    keys = signal.lfilter([1], [1, -0.8], rng.normal(0, 2.5, count)).round()
    cents = 100 * np.repeat(keys, lengths)[:count]
    cents = ndimage.gaussian_filter1d(cents, rng.uniform(2, 7) if human
                                      else rng.choice([0.1, rng.uniform(0.3, 4)]))
    if human:
        cents += (vibrato_cents(rng, count, rng.uniform(10, 130)) + 12 * wander(rng, count, 3)
                  + rng.uniform(2, 7) * wander(rng, count, 25))
    return np.clip(centre_hz * 2 ** (cents / 1200), 65, HIGHEST_HZ)


def long_notes(rng: Random, count: int, centre_hz: float) -> np.ndarray:
    """Notes of several seconds, whose vibrato is light at times."""
    keys = np.repeat(rng.normal(0, 2.5, count).round(), rng.integers(150, 700, count))[:count]
    cents = (ndimage.gaussian_filter1d(100 * keys, rng.uniform(4, 20)) + 10 * wander(rng, count, 2)
             + vibrato_cents(rng, count, rng.uniform(15, 70)) * 2 ** (wander(rng, count, 0.4) / 2)
             + rng.uniform(1, 5) * wander(rng, count, 25))
    return np.clip(centre_hz * 2 ** (cents / 1200), 65, HIGHEST_HZ)


def envelopes_of(take: Take) -> np.ndarray:
    """For each label, the line in dB through the amplitudes of the harmonics."""
    step = SOURCE_RATE // LABEL_RATE
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(take.samples, 512), 1024)[::step]
    sizes = np.abs(np.fft.rfft(frames[:len(take.pitch_hz)] * np.hanning(1024))) / 256
    levels = np.log(ndimage.maximum_filter1d(sizes, 3, axis=1) + 1e-6)
    envelopes = np.zeros((len(levels), len(ENVELOPE_HZ)))
    for label in np.flatnonzero(take.pitch_hz):
        hz = np.arange(1, TOP_HZ // take.pitch_hz[label] + 1) * take.pitch_hz[label]
        at_harmonics = levels[label, np.rint(hz * 1024 / SOURCE_RATE).astype(int)]
        envelopes[label] = np.exp(np.interp(ENVELOPE_HZ, hz, at_harmonics))
    return envelopes


def sung_again(take: Take, centre_hz: float, rng: Random, held: bool = False) -> Take:
    """The take's words, with its vowels drawn out, in a trained voice of any range."""
    take = played(take, 0, np.full(2 * len(take.pitch_hz), 2 ** rng.uniform(-0.1, 0.15)))
    voiced = take.voicing == VOICED
    if voiced.sum() < 5:
        return take
    inside = ndimage.minimum_filter1d(voiced, 7)
    stretch = 1 + inside * rng.uniform(0, 3) * (1 + held) * np.abs(wander(rng, len(voiced), 2))
    ends = np.r_[0, np.cumsum(stretch.round())]
    places = np.interp(np.arange(ends[-1]), ends, np.arange(len(ends)))
    old = places.astype(int)
    envelopes = ndimage.gaussian_filter1d(envelopes_of(take)[old], 1, axis=0)
    height, singers_formant_hz = rng.uniform(0, 5), rng.uniform(2400, 3200)
    envelopes *= 1 + height * np.exp(-((ENVELOPE_HZ - singers_formant_hz) / 400) ** 2)
    pitch_hz = (long_notes(rng, len(old), centre_hz) if held
                else tune(rng, len(old), centre_hz, human=True))
    samples = sum_of_harmonics(pitch_hz, envelopes, rng)
    samples *= rms(take.samples) / rms(samples)
    breath = signal.lfilter([1], [1, -0.85], rng.standard_normal(len(samples)))
    samples += 10 ** rng.uniform(-2.5, -1.4) * np.abs(samples) * breath
    consonants = take.samples.reshape(len(voiced), -1)[old].ravel() * per_sample(1.0 * ~voiced[old])
    return take_of((samples + consonants).astype(np.float32), pitch_hz * voiced[old],
                   take.voicing[old])


def whispered(take: Take, rng: Random) -> Take:
    """The take's words on breath alone: noise under its envelope, which has lost its harmonics."""
    size = 1024
    spectra = signal.stft(take.samples.astype(np.float32), nperseg=size, noverlap=3 * size // 4)[2]
    cepstra = np.fft.irfft(np.log(np.abs(spectra) + 1e-6), axis=0)
    kept = int(rng.uniform(0.0012, 0.0024) * SOURCE_RATE)
    cepstra[kept:-kept + 1] = 0
    hz = np.fft.rfftfreq(size, 1 / SOURCE_RATE)[:, None]
    # Real whispers have little below the first formant.
    shape = np.exp(np.fft.rfft(cepstra, axis=0).real) * hz / np.hypot(hz, rng.uniform(1, 900))
    shape *= np.linalg.norm(spectra, axis=0) / (np.linalg.norm(shape, axis=0) + 1e-12)
    noise = rng.standard_normal(shape.shape) + 1j * rng.standard_normal(shape.shape)
    samples = signal.istft(shape * noise, nperseg=size, noverlap=3 * size // 4)[1]
    samples = fitted(samples, len(take.samples)).astype(np.float32)
    return replace(take, samples=samples * rms(take.samples) / rms(samples),
                   pitch_hz=0 * take.pitch_hz,
                   voicing=np.where(take.voicing == SILENT, SILENT, UNVOICED))


def vowel_envelope(rng: Random) -> np.ndarray:
    """Formants in a chain or, which leaves a weak fundamental, side by side."""
    if rng.random() < PARALLEL_SHARE:
        centres = rng.uniform([350, 1000, 2300], [850, 2000, 3200])
        heights = 2 ** (np.arange(3) * rng.uniform(-1.6, -0.4))
        return (heights / np.hypot(1, (ENVELOPE_HZ[:, None] - centres)
                                   / rng.uniform(40, 220, 3))).sum(1)
    envelope = (1 + ENVELOPE_HZ / 200) ** -rng.uniform(0, 1.2)
    for hz in rng.uniform([270, 850, 2200, 3200], [850, 2200, 3100, 4000]):
        envelope = envelope / np.abs(1 - (ENVELOPE_HZ / hz) ** 2
                                     + 1j * ENVELOPE_HZ * rng.uniform(60, 200) / hz ** 2)
    return envelope


def tone(rng: Random, seconds: float, vowel: bool, vibrato: float) -> Take:
    """What a person makes to try a tracker out: a vowel, a sine, or a series that falls evenly."""
    count = int(seconds * LABEL_RATE)
    centre_hz = 65 * (HIGHEST_HZ / 65) ** np.clip(rng.uniform(-0.05, 1.05), 0, 1)
    manner = rng.integers(5)
    pitch_hz = tune(rng, count, centre_hz, human=False) if manner > 1 else np.clip(
        centre_hz * 2 ** np.linspace(0, manner * rng.uniform(-1, 1), count), 65, HIGHEST_HZ)
    swing = np.sin(2 * np.pi * (rng.uniform(4.5, 7) * np.arange(count) / LABEL_RATE + rng.random()))
    pitch_hz *= 2 ** (vibrato * swing / 1200)
    if vowel:
        vowels = np.array([vowel_envelope(rng) for _ in range(4)])
        order = np.repeat(rng.integers(rng.choice([1, 4]), size=count), 70)[:count]
        envelopes = ndimage.gaussian_filter1d(vowels[order], 4, axis=0)
    else:
        harmonic = np.maximum(ENVELOPE_HZ / pitch_hz[:, None], 1)
        envelopes = harmonic ** -rng.uniform(0, 2)
        envelopes *= harmonic < rng.choice([1, 5, 12, 99, 99]) + 0.7
    return take_of(sum_of_harmonics(pitch_hz, envelopes, rng), pitch_hz)


def drone(rng: Random, seconds: float) -> Take:
    """A steady note or chord, as of an organ or a hum."""
    count = int(seconds * LABEL_RATE)
    root_hz, slope = 2 ** rng.uniform(6, 9.3), rng.uniform(0.3, 2)
    envelopes = np.tile((1 + ENVELOPE_HZ / root_hz) ** -slope, (count, 1))
    keys = [0, *rng.integers(3, 13, rng.choice([0, 0, 1, 2]))]
    notes = [np.full(count, root_hz * 2 ** (key / 12)) for key in keys]
    return take_of(np.sum([sum_of_harmonics(note, envelopes, rng) for note in notes], 0))


def doubling(voice: Take, rng: Random) -> Take:
    """An instrument that plays the singer's notes, without the vibrato."""
    keys = 12 * np.log2(ndimage.median_filter(held_through_rests(voice.pitch_hz), 31))
    tuning = rng.random()
    pitch_hz = 2 ** (((keys + tuning).round() - tuning) / 12 + rng.choice([0, 0, 1]))
    playing = ndimage.uniform_filter1d(
        1.0 * ndimage.maximum_filter1d(voice.voicing == VOICED, rng.integers(5, 40)), 5)
    timbre = np.exp(wander(rng, len(ENVELOPE_HZ), 15) / 2) / (1 + ENVELOPE_HZ / 500) ** 2
    take = take_of(sum_of_harmonics(np.minimum(pitch_hz, 2000), playing[:, None] * timbre, rng))
    return replace(take, samples=take.samples.astype(np.float32))
