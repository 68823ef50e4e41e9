"""Songs as MIDI, played by FluidSynth: bands, and lead instruments that play as a singer sings."""
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np

from .sound import RATE, SOURCE_RATE, Random, decode, rms, wander

SOUND_FONTS = ("/usr/share/sounds/sf2/FluidR3_GM.sf2",
               "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3",
               "/usr/share/sounds/sf2/TimGM6mb.sf2")
PIECES = 60
PIECE_SECONDS = 16
GAP_SECONDS = 2
DRUM_SECONDS = 6
# General MIDI keys: bass drums, a rim, snares, a clap, a closed hi-hat, bongos, claves and blocks.
DRY_DRUMS = (35, 35, 36, 36, 36, 37, 38, 39, 39, 40, 42, 60, 62, 75, 76, 77)
TICKS_PER_SECOND = 1000
BEND_SEMITONES = 12
# General MIDI programs. Strings, brass and reeds, which pass for a singer, come up most often.
LEADS = (40, 40, 40, 41, 42, 42, 48, 56, 56, 56, 57, 57, 57, 58, 59, 60, 64, 65, 65, 66, 66, 67,
         68, 69, 70, 71, 71, 72, 73, 78, 21, 22, 26, 110)
BACKINGS = (0, 0, 0, 1, 3, 48, 48, 49, 44, 45, 46, 40, 42, 61, 61, 60, 57, 56, 71, 65, 19, 20, 21,
            24, 25, 105)

Event = tuple[float, mido.Message]


@dataclass(frozen=True)
class Note:
    start: float
    end: float
    key: int


def notes_of(song: Path) -> tuple[list[Note], list[Note]]:
    """Those of the voice, which is on channel 0, and the others."""
    parts: tuple[list[Note], list[Note]] = ([], [])
    now = 0.0
    sounding: dict[tuple[int, int], float] = {}
    for message in mido.MidiFile(song):
        now += message.time
        if message.type in ("note_on", "note_off"):
            place = (message.channel, message.note)
            if place in sounding:
                parts[message.channel != 0].append(Note(sounding.pop(place), now, message.note))
            if message.type == "note_on" and message.velocity > 0:
                sounding[place] = now
    return parts


def excerpt(notes: list[Note], rng: Random, shift: int) -> list[Note]:
    if not notes:
        return []
    first, tempo = notes[rng.integers(len(notes) * 3 // 4 + 1)].start, 2 ** rng.uniform(-0.6, 0.8)
    moved = [Note((note.start - first) / tempo, min((note.end - first) / tempo, PIECE_SECONDS),
                  int(np.clip(note.key + shift, 24, 100))) for note in notes]
    return sorted((note for note in moved if 0 <= note.start < note.end - 0.03),
                  key=lambda note: note.start)


def play(notes: list[Note], channel: int, program: int, vibrato_cents: float, slides: float,
         rng: Random) -> list[Event]:
    """`slides` is the share of the notes that are reached by a glide."""
    events = [(0.0, mido.Message("program_change", channel=channel, program=program))]
    events += [(0.0, mido.Message("control_change", channel=channel, control=control, value=value))
               for control, value in ((101, 0), (100, 0), (6, BEND_SEMITONES))]
    seconds = np.arange(PIECE_SECONDS * 100) / 100
    count = len(seconds)
    cycles = np.cumsum(rng.uniform(4.8, 7.5) * (1 + 0.06 * wander(rng, count, 1))) / 100
    cents = vibrato_cents * (np.sin(2 * np.pi * cycles) * np.abs(1 + 0.4 * wander(rng, count, 1))
                             + 0.2 * wander(rng, count, 3))
    for before, note in zip(notes[:1] + notes, notes):
        events += [(note.start, mido.Message("note_on", channel=channel, note=note.key,
                                             velocity=int(rng.integers(65, 120)))),
                   (note.end - 0.005, mido.Message("note_off", channel=channel, note=note.key))]
        if rng.random() < slides:
            way = np.clip((seconds - note.start) / rng.uniform(0.05, 0.4), 0, 1)
            cents += ((seconds >= note.start) * 100 * np.clip(before.key - note.key or -1, -7, 7)
                      * (1 + np.cos(np.pi * way)) / 2)
    bends = np.clip(cents * 8192 / (100 * BEND_SEMITONES), -8192, 8191).astype(int)
    swells = np.clip(100 + 12 * wander(rng, count, 1.5), 40, 127).astype(int)
    for time, bend, swell in zip(seconds, bends, swells):
        events += [(time, mido.Message("pitchwheel", channel=channel, pitch=bend)),
                   (time, mido.Message("control_change", channel=channel, control=11, value=swell))]
    return events


def piece_of(song: Path, lead: bool, rng: Random) -> list[Event]:
    melody, accompaniment = notes_of(song)
    if lead:
        program = int(rng.choice(LEADS))
        low = program in (42, 57, 58, 60, 66, 67, 70)
        notes = excerpt(melody, rng, int(rng.integers(-17, -4) if low else rng.integers(-5, 13)))
        return [event for channel in range(rng.choice([1, 1, 1, 2])) for event in play(
            notes, channel, program, rng.choice([0, 3, 12, 20, 30, 45]),
            rng.choice([0, 0.15, 0.5]), rng)]
    notes = excerpt(accompaniment, rng, int(rng.integers(-4, 5)))
    programs = [int(each) for each in rng.choice(BACKINGS, rng.integers(1, 4))]
    return [event for channel, program in enumerate(programs) for event in play(
        notes, channel, program, rng.uniform(0, 18) * (40 <= program < 80), 0, rng)]


def synthesised(events: list[Event], font: str, rate: int = SOURCE_RATE) -> np.ndarray:
    track, now = mido.MidiTrack([mido.MetaMessage("set_tempo", tempo=10 ** 6)]), 0
    for time, message in sorted(events, key=lambda event: event[0]):
        message.time = round(time * TICKS_PER_SECOND) - now
        now += message.time
        track.append(message)
    with tempfile.TemporaryDirectory() as folder:
        score, sound = Path(folder, "in.mid"), Path(folder, "out.wav")
        mido.MidiFile(ticks_per_beat=TICKS_PER_SECOND, tracks=[track]).save(score)
        subprocess.run(["fluidsynth", "-qni", "-R", "0", "-C", "0", "-O", "float", "-r",
                        str(SOURCE_RATE), "-F", sound, font, score], check=True)
        return decode(sound, rate)


def render_drums(font: str, rng: Random) -> list[np.ndarray]:
    """PIECES beats at RATE, each of one to three sounds of a kit. The dry ones come up most."""
    events: list[Event] = []
    for number in range(PIECES):
        first = number * (DRUM_SECONDS + 1.0)
        events.append((first, mido.Message("program_change", channel=9,
                                           program=int(rng.choice([0, 0, 8, 16, 25, 32, 40, 48])))))
        beat = rng.uniform(0.25, 0.9)
        for _ in range(rng.integers(1, 4)):
            key = int(rng.choice(DRY_DRUMS) if rng.random() < 0.6 else rng.integers(35, 82))
            lengths = [1, 1, 1, 2.0] if rng.random() < 0.7 else [0.25, 0.5, 1]
            steps = beat * rng.choice(lengths, 60)
            for time in first + 0.05 + np.cumsum(steps[np.cumsum(steps) < DRUM_SECONDS - 0.3]):
                events += [(time, mido.Message("note_on", channel=9, note=key,
                                               velocity=int(rng.integers(60, 127)))),
                           (time + 0.06, mido.Message("note_off", channel=9, note=key))]
    samples = synthesised(events, font, RATE)
    pieces = [samples[number * (DRUM_SECONDS + 1) * RATE:][:DRUM_SECONDS * RATE]
              for number in range(PIECES)]
    return [(piece / rms(piece)).astype(np.float16) for piece in pieces
            if len(piece) > RATE and rms(piece) > 1e-5]


def render(songs: list[Path], font: str, lead: bool, rng: Random) -> list[np.ndarray]:
    """PIECES excerpts of songs. They are played as one file, so that the font loads once."""
    period = PIECE_SECONDS + GAP_SECONDS
    events = [(number * period + time, message) for number in range(PIECES)
              for time, message in piece_of(songs[rng.integers(len(songs))], lead, rng)]
    samples = synthesised(events, font)
    pieces = [samples[number * period * SOURCE_RATE:][:PIECE_SECONDS * SOURCE_RATE]
              for number in range(PIECES)]
    return [piece for piece in pieces if len(piece) > SOURCE_RATE and rms(piece) > 1e-4]
