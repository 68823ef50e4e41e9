#include "analysis/io/audio/transfer/walls.h"

#include "analysis/signal/math/kernels.h"
#include "analysis/signal/short_time.h"

namespace recitar {
namespace {

constexpr double windowSeconds = 0.032;
constexpr Index gainBins = 8;
constexpr Index pieceFrames = 768;
constexpr Index contextFrames = 96;
/// The walls are compared up to here.
constexpr double musicHz = 5000;

/// One least-squares fit, over Gaussian windows of so many frames and bands. Each goes on from the
/// one before, and `ridge` holds it to that where few cells are free of music.
struct Scale {
    double frames;
    double bands;
    float ridge;
};
/// Wear and a click are each fitted twice, with a scuff between. The last fit acts only in a loud
/// click.
constexpr std::array scales{Scale{40, 1.2, 0.004F}, Scale{40, 1.2, 0.004F}, Scale{5, 3, 0.05F},
                            Scale{0.3, 7, 0.12F},   Scale{0.3, 7, 0.12F},   Scale{0.3, 0.5, 4}};

/// Of each cell: the powers of the two mixes, and their product.
struct Products {
    Grid music;
    Grid opposite;
    Grid cross;
};

Products productsOf(const ComplexGrid& music, const ComplexGrid& opposite)
{
    Products cells{powerOf(music), powerOf(opposite), Grid(music.rows(), music.columns())};
    for (Index cell = 0; cell < music.size(); ++cell) {
        cells.cross[cell] = (music[cell] * std::conj(opposite[cell])).real();
    }
    return cells;
}

/// Each cell counts by the inverse of the power that is left in it, so the music does not.
RECITAR_VECTORISED void refine(Grid& gains, const Products& cells, const Products& smooth,
                               Scale scale, float imbalance)
{
    Grid along(gains.rows(), gains.columns());
    Grid power = along;
    for (Index band = 0; band < gains.size(); ++band) {
        const float gain = gains[band];
        const Index first =
            band / gains.columns() * cells.cross.columns() + band % gains.columns() * gainBins;
        for (Index cell = first; cell < first + gainBins; ++cell) {
            const float left =
                smooth.music[cell] + gain * (2 * smooth.cross[cell] + gain * smooth.opposite[cell]);
            const float weight =
                1 / (gainBins * (std::max(left, 1e-3F * smooth.opposite[cell]) + 1e-24F));
            along[band] += weight * (cells.cross[cell] + gain * cells.opposite[cell]);
            power[band] += weight * cells.opposite[cell];
        }
    }
    for (Grid* grid : {&along, &power}) {
        *grid = smoothedInFrequency(scale.frames > 10 ? slowlySmoothedInTime(*grid, scale.frames)
                                                      : smoothedInTime(*grid, scale.frames),
                                    scale.bands);
    }
    for (Index band = 0; band < gains.size(); ++band) {
        gains[band] = std::clamp(gains[band] - along[band] / (power[band] + scale.ridge),
                                 -1 / (1 - imbalance), 1 / (1 + imbalance));
    }
}

} // namespace

double weighWalls(const LazyAudio& music, const LazyAudio& opposite, const Walls& walls,
                  const SampleSink& take, const Progress& progress)
{
    const Index length = shortTimeLength(music.rate, windowSeconds);
    const Index pieceSize = pieceFrames * length / 4;

    std::vector<float> leanings(ceilDivide(music.size(), pieceSize));
    const auto weighted = [&](SampleRange piece, const Progress& quiet) {
        ShortTime transform(music.rate, length);
        const FrameRange frames = transform.framesOver(piece)
                                      .widened(contextFrames)
                                      .within(transform.framesOver(music.range()));
        const Excerpt own = music.read(transform.samplesUnder(frames), quiet);
        Excerpt other = opposite.read(own.range(), quiet);
        addScaled(other.samples, own.samples.data(), -walls.imbalance);
        ComplexGrid noise = transform.analyse(other, frames);
        const Products cells = productsOf(transform.analyse(own, frames), noise);
        const auto blurred = [](const Grid& grid) {
            return smoothedInFrequency(smoothedInTime(grid, 0.8), 1.2);
        };
        const Products smooth{blurred(cells.music), blurred(cells.opposite), blurred(cells.cross)};
        Grid gains(frames.size(), noise.columns() / gainBins);
        for (const Scale scale : scales) {
            refine(gains, cells, smooth, scale, walls.imbalance);
        }
        const Index bands =
            std::min<Index>(gains.columns(), std::llround(musicHz / transform.binHz()) / gainBins);
        for (Index row = 0; row < noise.rows(); ++row) {
            for (Index bin = 0; bin < noise.columns(); ++bin) {
                noise(row, bin) *= gains(row, std::min(bin / gainBins, gains.columns() - 1));
            }
            leanings[piece.begin / pieceSize] +=
                sum(gains.row(row).first(bands)) / static_cast<float>(bands * gains.rows());
        }
        Excerpt made = own.part(piece);
        addScaled(made.samples, transform.synthesise(noise, frames.begin, piece).samples.data(), 1);
        return made;
    };
    readInPieces({music.rate, music.length, weighted}, pieceSize, take, progress);
    const double leaning = std::clamp<double>(quantile(leanings, 0.5), -0.98, 0.98);
    return 10 * std::log10((1 - leaning) / (1 + leaning));
}

} // namespace recitar
