"""Makes the next version of the models in resources/models from a folder of data.

Finished work is kept, so the same command takes up a run that was stopped. To start afresh, or
after a change to the data or the code, name another folder with --work.
"""
import argparse
import os
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
from torch import nn

from . import (band, bands, colour, cracks, fixtures, floor, harmonic, horn, melody, originals,
               shards, surface)
from .cell_network import CellNetwork, HarmonicNetwork, SurfaceNetwork
from .corpus import read_corpus
from .cue_weights import fit_cues
from .fit import fit
from .layers import Dilated, save_weights
from .melody_network import MelodyNetwork
from .sources import Sources, load_sources
from .work import Work, write_whole

ROOT = Path(__file__).resolve().parents[1]
MODELS = ("cracks", "floor", "melody", "harmonic", "surface", "colour", "band", "cues", "horn")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="training/run", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of recordings")
    parser.add_argument("--manifest", type=Path, default=ROOT / "training/corpus.tsv",
                        help="which of its files serve as what")
    parser.add_argument("--work", type=Path, default=ROOT / "build/training/work",
                        help="where finished work is kept; it takes 15 GB")
    parser.add_argument("--only", choices=MODELS, action="append", help="make only this")
    parser.add_argument("--melody-from", type=Path, metavar="WEIGHTS",
                        help="the melody network goes on from these, and does not begin afresh")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1,
                        help="multiplies the numbers of examples and of updates")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(),
                        help="processes that make examples")
    options = parser.parse_args()
    if not options.data.is_dir() or not options.manifest.is_file():
        parser.error(f"{options.data} must be a folder, and {options.manifest} a file")
    if not options.scale > 0 or options.jobs < 1 or options.seed < 0:
        parser.error("--scale and --jobs must be above 0, and --seed not below")
    return options


def models_folder() -> Path:
    """That of the newest version, or of the next if that one is released."""
    newest = max((ROOT / "resources/models").iterdir(), key=lambda folder: int(folder.name))
    if (newest / "released.txt").exists():
        newest = newest.with_name(str(int(newest.name) + 1))
        newest.mkdir()
    return newest


def build_programs() -> None:
    subprocess.run(["cmake", "--build", ROOT / "build", "--target", "recitar-cli",
                    "recitar-features"], check=True)


def scaled(count: int, options: argparse.Namespace) -> int:
    return max(1, round(count * options.scale))


def performances_of(work: Work, sources: Sources, options: argparse.Namespace) -> list[np.ndarray]:
    return shards.examples(work, sources, "performances", floor.performance, scaled(700, options),
                           options.jobs)


def make_cracks(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    """The library names the folder of these weights, since they belong to repair.version."""
    drums = [piece for font in bands.SOUND_FONTS for piece in work.kept(
        f"drums/{Path(font).stem}", lambda: bands.render_drums(font, work.random("drums", font)))]
    make = partial(cracks.example, performances_of(work, sources, options), drums)
    sides = shards.examples(work, sources, "cracks", make, scaled(1300, options), options.jobs)
    bursts = cracks.Example(*(np.concatenate(part) for part in zip(*sides)))
    model = fit(work, "cracks", cracks.CrackNetwork, partial(cracks.losses, bursts=bursts),
                scaled(4000, options))
    weights = models_folder() / "cracks.weights"
    save_weights(model, weights)
    fixtures.write_crack_fixture(weights, ROOT / "tests/fixtures/cracks-outputs.weights")


def save_dilated(name: str, model: nn.Module, fresh: Dilated, features: int) -> None:
    weights = models_folder() / f"{name}.weights"
    save_weights(model, weights)
    fixtures.write_dilated_fixture(fresh, features, weights,
                                   ROOT / f"tests/fixtures/{name}-outputs.weights")


def make_floor(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    performances = performances_of(work, sources, options)
    examples = shards.examples(work, sources, "floor", partial(floor.example, performances),
                               scaled(3600, options), options.jobs)
    model = fit(work, "floor", floor.FloorNetwork, partial(floor.losses, examples=examples),
                scaled(8000, options))
    save_dilated("floor", model, floor.FloorNetwork(), floor.FEATURES)


def make_melody(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    pools = {name: shards.examples(work, sources, f"melody-{name}", pool.make,
                                   scaled(pool.examples, options), options.jobs)
             for name, pool in melody.POOLS.items() if name != "real" or sources.records}
    model = fit(work, "melody", MelodyNetwork, partial(melody.losses, pools=pools),
                scaled(6000 if options.melody_from else 9000, options), options.melody_from)
    weights = models_folder() / "melody.weights"
    save_weights(model, weights)
    fixtures.write_melody_fixture(weights, ROOT / "tests/fixtures/melody-outputs.weights")


def save_cell_network(name: str, model: nn.Module, fresh: CellNetwork) -> None:
    weights = models_folder() / f"{name}.weights"
    save_weights(model, weights)
    fixtures.write_cell_fixture(fresh, weights, ROOT / f"tests/fixtures/{name}-outputs.weights")


def make_harmonic(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    examples = [each for name, count in (("given", 600), ("tracked", 1100))
                for each in shards.examples(work, sources, f"harmonic-{name}",
                                            partial(harmonic.example, name == "tracked"),
                                            scaled(count, options), options.jobs)]
    model = fit(work, "harmonic", HarmonicNetwork,
                lambda model, rng: harmonic.losses(model, rng, examples), scaled(9000, options))
    save_cell_network("harmonic", model, HarmonicNetwork())


def make_surface(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    examples = shards.examples(work, sources, "surface", surface.example, scaled(1800, options),
                               options.jobs)
    model = fit(work, "surface", SurfaceNetwork,
                lambda model, rng: surface.losses(model, rng, examples), scaled(10000, options))
    save_cell_network("surface", model, SurfaceNetwork())


def originals_of(work: Work, sources: Sources,
                 options: argparse.Namespace) -> list[originals.Original]:
    make = partial(originals.original, originals.orchestras(work))
    return shards.examples(work, sources, "originals", make, scaled(2000, options), options.jobs)


def make_colour(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    """The library names the folder of these weights and the next: they belong to horn.version."""
    make = partial(colour.example, originals_of(work, sources, options))
    examples = shards.examples(work, sources, "colour", make, scaled(6500, options), options.jobs)
    model = fit(work, "colour", colour.ColourNetwork, partial(colour.losses, examples=examples),
                scaled(2500, options))
    save_dilated("colour", model, colour.ColourNetwork(), colour.FEATURES)


def make_band(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    make = partial(band.example, originals_of(work, sources, options))
    sides = shards.examples(work, sources, "band", make, scaled(2000, options), options.jobs)
    stems = [stem for side in sides for stem in side]
    model = fit(work, "band", band.BandNetwork, partial(band.losses, stems=stems),
                scaled(3000, options))
    save_dilated("band", model, band.BandNetwork(), band.FEATURES)


def make_cues(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    """The released weights stay, so that melody.model=off gives the tracks that it gave."""
    released = ROOT / "resources/models/1/cues.txt"
    refitted = work.folder / released.name
    write_whole(refitted, fit_cues(work, sources, released.read_text().split()[::2],
                                   scaled(100, options), options.jobs).encode())
    print(f"The refitted cues are in {refitted}.")


def make_horn(work: Work, sources: Sources, options: argparse.Namespace) -> None:
    groups = [[horn.frames_of(take) for take in takes]
              for takes in (sources.karaoke, sources.voices)]
    refitted = work.folder / "horn.inc"
    write_whole(refitted, horn.model_text(groups).encode())
    print(f"The horn's model is in {refitted}. To use it, add it under a new horn.version.")


def main() -> None:
    options = parse_options()
    corpus = read_corpus(options.data.resolve(), options.manifest)
    work = Work(options.work, ROOT / "build/bin", options.seed)
    recipe = (options.seed, options.scale, corpus, options.melody_from)
    if work.kept("recipe", lambda: recipe) != recipe:
        raise SystemExit(f"{work.folder}: holds work on other files, or with another seed or "
                         "scale; name another folder with --work")
    build_programs()
    sources = load_sources(work, corpus)
    makers = (make_cracks, make_floor, make_melody, make_harmonic, make_surface, make_colour,
              make_band, make_cues, make_horn)
    for name, make in zip(MODELS, makers):
        if name in (options.only or MODELS):
            make(work, sources, options)
            # Each network is trained on what the new ones before it make.
            build_programs()


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        raise SystemExit(str(error)) from None
