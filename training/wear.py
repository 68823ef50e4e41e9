"""The many kinds of surface noise that the networks must know. Everything is at RATE."""
import numpy as np
from scipy import fft, ndimage, signal

from . import disc
from .sound import LABEL_RATE, RATE, SOURCE_RATE, Random, at_level, per_sample, rms, wander
from .sources import Sources

# Above this, an old record holds no music.
EMPTY_FROM_HZ = 5600
SWISH_SHARE = 0.3


def coloured(noise: np.ndarray, rng: Random) -> np.ndarray:
    tilted = signal.lfilter([1], [1, -rng.uniform(0, 0.9)], noise)
    return at_level(disc.filtered(tilted, disc.horn_gains(rng, len(noise), rng.random() < 0.3)), 0)


def resonances(rng: Random, length: int) -> np.ndarray:
    """Gains for the bins of an FFT: the peaks and dips of an arm, a sound box, a horn or a room."""
    hz = np.linspace(0, RATE / 2, 4097)
    db = np.zeros(len(hz))
    for _ in range(int(2 ** rng.uniform(0, 5.5))):
        centre = 2 ** rng.uniform(6, 12.7)
        db += rng.uniform(-10, 12) / (1 + ((hz - centre) * 2 ** rng.uniform(1.5, 7) / centre) ** 2)
    gains = 10 ** (db / 20)
    if rng.random() < 0.25:
        size = int(RATE * 2 ** rng.uniform(-8, -4))
        echoes = rng.standard_normal(size) * np.exp(-5 * np.arange(size) / size)
        echoes[0] += np.linalg.norm(echoes) * rng.uniform(0, 2)
        gains *= np.abs(fft.rfft(echoes, 8192)) / np.linalg.norm(echoes) + 0.05
    return np.interp(fft.rfftfreq(length, 1 / RATE), hz, gains)


def whitened(spectrum: np.ndarray, length: int) -> np.ndarray:
    power = ndimage.uniform_filter1d(np.abs(spectrum).astype(float) ** 2, length // 200)
    return fft.irfft(spectrum / np.sqrt(np.abs(power) + 1e-12), length)


def recorded_grain(sources: Sources, rng: Random, length: int) -> np.ndarray | None:
    """The empty top band of a real record, moved down and made white. None if it is cut off."""
    samples = sources.grooves[rng.integers(len(sources.grooves))].samples
    count = length * SOURCE_RATE // RATE
    margin = 8 * SOURCE_RATE
    if len(samples) <= count + 2 * margin:
        return None
    part = samples[rng.integers(margin, len(samples) - count - margin):][:count].astype(np.float32)
    first = EMPTY_FROM_HZ * count // SOURCE_RATE
    band = fft.rfft(part)[first:first + length // 2 + 1]
    if np.mean(np.abs(band[-length // 20:]) ** 2) < 1e-6 * count * rms(part) ** 2:
        return None
    return whitened(band[::rng.choice([1, -1])], length)


def drawn_out(pause: np.ndarray, rng: Random, length: int) -> np.ndarray:
    """A short stretch of real noise at another speed, as overlapping pieces in a random order."""
    pause = signal.resample(pause, int(len(pause) * 2 ** rng.uniform(-0.4, 0.8)))
    half = int(len(pause) * rng.uniform(0.1, 0.3))
    window = np.sqrt(signal.get_window("hann", 2 * half))
    noise = np.zeros(length + 3 * half)
    for start in range(0, length + half, half):
        piece = pause[rng.integers(len(pause) - 2 * half):][:2 * half][::rng.choice([1, -1])]
        noise[start:start + 2 * half] += rng.choice([1, -1]) * window * piece
    return noise[half:half + length]


def swells(rng: Random, length: int) -> np.ndarray:
    """A gain that rises and falls at random, in the same way on each turn or not."""
    count = length * LABEL_RATE // RATE + 1
    curve = wander(rng, count, 2 ** rng.uniform(0, 5))
    if rng.random() < 0.5:
        curve = np.resize(curve[:rng.integers(37, 83)], count)
    drift = rng.uniform(0, 1) * wander(rng, count, 0.1)
    return per_sample(10 ** ((rng.triangular(0, 0.5, 3) * curve + drift) / 20), RATE)[:length]


def grain(sources: Sources, rng: Random, length: int) -> np.ndarray:
    """White noise at 0 dB, with the unevenness of shellac."""
    noise = recorded_grain(sources, rng, length) if sources.grooves and rng.random() < 0.4 else None
    noise = at_level(rng.standard_normal(length) if noise is None else noise, 0)
    if rng.random() < 0.6:
        grit = (rng.random(length) < 2 ** rng.uniform(4, 11.5) / RATE) * rng.standard_normal(length)
        noise += at_level(grit * rng.lognormal(0, rng.uniform(0, 1), length), rng.uniform(-12, 5))
    return at_level(noise * swells(rng, length), 0)


def shellac_colour(sources: Sources, rng: Random, length: int) -> np.ndarray:
    """Gains for the bins of an FFT: those of a real record, moved a little, or random ones."""
    hz = fft.rfftfreq(length, 1 / RATE)
    if sources.groove_colours and rng.random() < 0.35:
        colour = sources.groove_colours[rng.integers(len(sources.groove_colours))]
        known = np.linspace(0, RATE / 2 * 2 ** rng.uniform(-0.5, 0.5), len(colour))
        return np.interp(hz, known, colour) * disc.horn_gains(rng, length, narrow=False)
    slope = (1 + hz / 2 ** rng.uniform(6, 11)) ** -rng.triangular(-0.5, 0.5, 2)
    if rng.random() < 0.4:
        # A motor or an arm rings in a few narrow bands, far above the rest.
        centre = 2 ** rng.uniform(6.5, 10.5)
        for peak in centre * 2 ** rng.normal(0, rng.choice([0.1, 0.6]), rng.integers(1, 5)):
            slope = slope * np.sqrt(1 + 10 ** rng.uniform(0.6, 2.4)
                                    / (1 + ((hz - peak) / 2 ** rng.uniform(0.5, 5)) ** 2))
    return slope * resonances(rng, length) * disc.horn_gains(rng, length, rng.random() < 0.2)


def in_horns_band(noise: np.ndarray) -> np.ndarray:
    """At 0 dB from 250 to 3800 Hz, and no more than 15 dB as a whole."""
    inside = signal.sosfilt(signal.butter(2, [250, 3800], "band", fs=RATE, output="sos"), noise)
    return noise / max(rms(inside), rms(noise) / 5.6)


def swishes(sources: Sources, noise: np.ndarray, rng: Random) -> np.ndarray:
    """Worn patches that pass the needle once a turn. Unlike a drum, they rise as they fall."""
    length = len(noise)
    turns = rng.uniform(1.2, 2.7) * np.arange(length) / RATE
    gain = sum(rng.uniform(0.3, 1) * np.sin(np.pi * (turns + rng.random()))
               ** (2 * int(2 ** rng.uniform(0.5, 6))) for _ in range(rng.integers(1, 4)))
    own = noise[::-1] if rng.random() < 0.4 else coloured(grain(sources, rng, length), rng)
    if rng.random() < 0.6:
        own = signal.sosfilt(signal.butter(2, rng.uniform(800, 3000), "high", fs=RATE,
                                           output="sos"), own)
    return at_level(gain * own * swells(rng, length), rng.uniform(-10, 8))


def groove_noise(sources: Sources, rng: Random, length: int) -> np.ndarray:
    """Hiss and crackle at about 0 dB, now and then with a swish once a turn, or rumble."""
    kind = rng.random()
    if kind < 0.25:
        noise = disc.surface(rng, length, sources.crackle)
    elif kind < 0.4 and sources.pauses:
        noise = drawn_out(sources.pauses[rng.integers(len(sources.pauses))], rng, length)
        noise = in_horns_band(disc.filtered(noise, disc.horn_gains(rng, length, narrow=False)))
    else:
        # Each part has a colour and swells of its own, so no band tells all about another.
        noise = in_horns_band(sum(
            in_horns_band(disc.filtered(grain(sources, rng, length),
                                        shellac_colour(sources, rng, length))) * 10 ** (db / 20)
            for db in [0, rng.uniform(-12, 0)][:rng.integers(1, 3)]) + np.zeros(length))
        if rng.random() < 0.3:
            noise += at_level(disc.surface(rng, length, sources.crackle), rng.uniform(-20, -3))
    if rng.random() < SWISH_SHARE:
        noise = noise + swishes(sources, noise, rng)
    if rng.random() < 0.25:
        low = signal.butter(rng.integers(1, 5), rng.uniform(25, 250), fs=RATE, output="sos")
        roar = signal.sosfilt(low, rng.standard_normal(length)) * swells(rng, length)
        noise += at_level(roar, rng.uniform(-8, 12))
    return noise


def coded(sounds: list[np.ndarray], rng: Random) -> list[np.ndarray]:
    """With the holes that a coder leaves in the treble."""
    cells = signal.stft(np.array(sounds), nperseg=512)[2]
    bands, frames = cells.shape[1:]
    width, lasting = rng.integers(6, 30), rng.integers(2, 8)
    kept = rng.random((bands // width + 1, frames // lasting + 1)) > rng.uniform(0.1, 0.6)
    kept[:rng.integers(100, 180) // width] = True
    mask = kept.repeat(width, 0).repeat(lasting, 1)[:bands, :frames] + 0.01
    return list(signal.istft(cells * mask, nperseg=512)[1][:, :len(sounds[0])])


def transferred(sounds: list[np.ndarray], rng: Random,
                coded_share: float = 0.1) -> list[np.ndarray]:
    """What a transfer does to music and noise alike: resonances, a steep low-pass, and coding."""
    length = len(sounds[0])
    hz = fft.rfftfreq(length, 1 / RATE)
    gains = resonances(rng, length) if rng.random() < 0.35 else np.ones(len(hz))
    if rng.random() < 0.3:
        gains *= (1 / (1 + (hz / rng.uniform(2800, 7000)) ** rng.uniform(8, 40))
                  + 10 ** rng.uniform(-3.5, -1.5))
    sounds = [disc.filtered(each, gains) for each in sounds]
    return coded(sounds, rng) if rng.random() < coded_share else sounds


def rasp(music: np.ndarray, rng: Random) -> np.ndarray:
    """Noise at 0 dB that rises with the music: with its loudness, or with each wave's peaks."""
    length = len(music)
    drive = np.diff(music, prepend=0) if rng.random() < 0.3 else music
    window = np.hanning(int(RATE * 2 ** rng.uniform(-8, -4.3)))
    level = np.sqrt(np.abs(signal.fftconvolve(drive ** 2, window, "same")))
    level = np.maximum(level - rng.choice([0, 0, rng.uniform(0, 1.2)]) * rms(level), 0)
    level = (level / rms(level)) ** rng.uniform(1, 2.6)
    if rng.random() < 0.3:
        level *= np.maximum(rng.choice([1, -1]) * drive / rms(drive), 0) ** rng.uniform(0.3, 1)
    if rng.random() < 0.4:
        level *= np.exp(rng.uniform(0, 0.6) * per_sample(wander(rng, length // 160, 4), RATE))
    noise = rng.standard_normal(length)
    if rng.random() < 0.25:
        noise *= rng.random(length) < 2 ** rng.uniform(-6, -2)
    return coloured(level * noise, rng)


def cracks(rng: Random, length: int) -> np.ndarray:
    """Bursts with low tails, of about the level of music while they last."""
    noise = np.zeros(length + RATE)
    after = np.arange(RATE // 8) / RATE
    turn, longest = rng.uniform(0.35, 0.85), rng.uniform(0.003, 0.025)
    pole, tail = rng.uniform(0, 0.95), rng.choice([0, rng.uniform(0, 1)])
    for start in np.arange(rng.uniform(0, turn), length / RATE, turn):
        burst = signal.lfilter([np.sqrt(1 - pole ** 2)], [1, -pole], rng.standard_normal(len(after))
                               * (after < longest * rng.uniform(0.3, 1)))
        swing = (np.exp(-after / rng.uniform(0.008, 0.035))
                 * np.sin(2 * np.pi * rng.uniform(40, 180) * after))
        noise[int(start * RATE):][:len(after)] += (burst + tail * swing) * 2 ** rng.normal(0, 0.7)
    return noise[:length]


def hum(rng: Random, length: int) -> np.ndarray:
    seconds = np.arange(length) / RATE
    turns = rng.choice([50, 60]) * rng.uniform(0.995, 1.005) * seconds
    slope = rng.uniform(0.5, 2)
    return at_level(sum(np.sin(2 * np.pi * (k * turns + rng.random())) * rng.random() / k ** slope
                        for k in range(1, rng.integers(3, 20))) + np.zeros(length), 0)


def strokes(rng: Random, length: int) -> np.ndarray:
    """Drums, blocks, cymbals and hands, which are music however much they are like noise."""
    sound = np.zeros(length + RATE)
    after = np.arange(RATE // 2) / RATE
    for _ in range(rng.integers(1, 3)):
        decay = np.exp(-after / 2 ** rng.uniform(np.log2(0.012), np.log2(0.12)))
        modes = 2 ** rng.uniform(np.log2(150), np.log2(3000), 4)
        noisy, beat = rng.choice([0.1, 1, 4, 20]), rng.uniform(0.12, 0.6)
        if noisy > 4:
            # Hands never meet at quite the same time.
            decay = np.where(after < rng.uniform(0, 0.035),
                             np.exp(-(after % rng.uniform(0.006, 0.014)) / 0.004), decay)
        body = signal.iirpeak(2 ** rng.uniform(9.5, 12), 2 ** rng.uniform(-0.7, 1), fs=RATE)
        for start in np.cumsum(beat * rng.choice([1, 1, 2], int(length / RATE / beat))):
            if start < length / RATE:
                ring = np.sin(2 * np.pi * modes[:, None] * after).sum(0) / 2
                noise = signal.lfilter(*body, rng.standard_normal(len(after)))
                sound[int(start * RATE):][:len(after)] += (
                    decay * (ring + noisy * noise) / max(1, noisy / 2) * rng.uniform(0.5, 1))
    return at_level(sound[:length], 0)
