#include "analysis/base/error.h"
#include "analysis/base/versions.h"
#include "analysis/finish/remaster/clean_levels.h"
#include "analysis/pitch/melody/model/melody_network.h"
#include "analysis/repair/bursts/crack_odds.h"
#include "analysis/repair/floor/floor_network.h"
#include "analysis/restore/harmonic/model/gain_network.h"
#include "analysis/restore/surface/surface_model.h"
#include "analysis/signal/math/discriminant.h"
#include "analysis/signal/network/model_files.h"
#include "tests/support/check.h"
#include "tests/support/files.h"
#include "tests/support/sounds.h"

using namespace recitar;
using namespace recitar::network;
using namespace recitar::test;

namespace {

Grid randomGrid(Index rows, Index columns, std::uint64_t seed)
{
    Grid grid(rows, columns);
    std::copy_n(whiteNoise(static_cast<int>(grid.size()), 1, 1, seed).samples.begin(), grid.size(),
                &grid[0]);
    return grid;
}

FeatureGrid featuresOf(const Grid& values, float scale = 1)
{
    FeatureGrid bytes(values.rows(), values.columns());
    for (Index cell = 0; cell < values.size(); ++cell) {
        bytes[cell] = static_cast<std::int8_t>(scale * values[cell]);
    }
    return bytes;
}

/// training/fixtures.py writes these with the weights.
Weights outputsOfPyTorch(const std::string& model)
{
    return Weights(bytesOf(QT_TESTCASE_SOURCEDIR "/fixtures/" + model + "-outputs.weights"));
}

/// In units of what the fixture's half floats resolve.
double worstError(std::span<const float> found, const Grid& expected)
{
    double worst = std::ssize(found) == expected.size() ? 0 : INFINITY;
    for (Index cell = 0; cell < std::min(std::ssize(found), expected.size()); ++cell) {
        const double error =
            std::abs(found[cell] - expected[cell]) / (0.0005 * std::abs(expected[cell]) + 0.0002);
        worst = error <= worst ? worst : error;
    }
    return worst;
}

std::span<const float> cellsOf(const Grid& grid)
{
    return {&grid[0], static_cast<std::size_t>(grid.size())};
}

} // namespace

class NetworkTest : public QObject {
    Q_OBJECT

private slots:
    void theMelodyNetworkGivesWhatPyTorchGives()
    {
        const Weights torch = outputsOfPyTorch("melody");
        const MelodyJudgement judged = MelodyNetwork::builtIn(newestModels)
                                           .judge({.ofPeaks = featuresOf(torch.matrix("of_peaks")),
                                                   .ofSteps = featuresOf(torch.matrix("of_steps")),
                                                   .links = featuresOf(torch.matrix("links"))});
        VERIFY_AT_MOST(worstError(cellsOf(judged.peaks), torch.matrix("peaks")), 1);
        VERIFY_AT_MOST(worstError(cellsOf(judged.pitchless), torch.matrix("pitchless")), 1);
        VERIFY_AT_MOST(worstError(judged.sung, torch.matrix("sung")), 1);
    }

    void theHarmonicNetworkGivesWhatPyTorchGives()
    {
        const Weights torch = outputsOfPyTorch("harmonic");
        const Grid gains = GainNetwork::builtIn(newestModels)
                               .gains({{12, featuresOf(torch.matrix("of_cells")),
                                        featuresOf(torch.matrix("of_patches"))}});
        VERIFY_AT_MOST(worstError(cellsOf(gains), torch.matrix("gains")), 1);
    }

    void theSurfaceNetworkGivesWhatPyTorchGives()
    {
        const Weights torch = outputsOfPyTorch("surface");
        const Grid gains = SurfaceNetwork::builtIn(newestModels)
                               .gains({17, featuresOf(torch.matrix("of_cells")),
                                       featuresOf(torch.matrix("of_patches"))});
        VERIFY_AT_MOST(worstError(cellsOf(gains), torch.matrix("gains")), 1);
    }

    void theFloorNetworkGivesWhatPyTorchGives()
    {
        const Weights torch = outputsOfPyTorch("floor");
        const Grid over =
            FloorNetwork::builtIn(newestModels).overReference(featuresOf(torch.matrix("in")));
        VERIFY_AT_MOST(worstError(cellsOf(over), torch.matrix("out")), 1);
    }

    void theNetworksOfTheHornGiveWhatPyTorchGives()
    {
        const Weights colour = outputsOfPyTorch("colour");
        const Grid judged = horn::ColourNetwork::builtIn().judge(featuresOf(colour.matrix("in")));
        VERIFY_AT_MOST(worstError(cellsOf(judged), colour.matrix("out")), 1);
        const Weights band = outputsOfPyTorch("band");
        const Grid levels =
            horn::BandNetwork::builtIn().overFaintest(featuresOf(band.matrix("in")));
        VERIFY_AT_MOST(worstError(cellsOf(levels), band.matrix("out")), 1);
    }

    void theCrackNetworkGivesWhatPyTorchGives()
    {
        const Weights torch = outputsOfPyTorch("cracks");
        const Grid odds = CrackNetwork::builtIn().logOdds(torch.matrix("features"));
        VERIFY_AT_MOST(worstError(cellsOf(odds), torch.matrix("odds")), 1);
    }

    void theMelodyNetworkShowsNoSeamBetweenItsPieces()
    {
        const Grid peaks = randomGrid(1800 * peaksPerStep, MelodyFeatures::peakFeatureCount, 1);
        const Grid steps = randomGrid(1800, 48, 2);
        const auto judgedFrom = [&](Index first) {
            const auto tail = [](const Grid& grid, Index row) {
                Grid part(grid.rows() - row, grid.columns());
                std::copy_n(grid.row(row).data(), part.size(), &part[0]);
                return featuresOf(part, 12);
            };
            return MelodyNetwork::builtIn(newestModels)
                .judge({.ofPeaks = tail(peaks, first * peaksPerStep),
                        .ofSteps = tail(steps, first),
                        .links = FeatureGrid((1800 - first) * peaksPerStep, 2, 3)});
        };
        const MelodyJudgement whole = judgedFrom(0);
        const MelodyJudgement part = judgedFrom(1200);
        for (Index step = 1400; step < 1800; ++step) {
            QCOMPARE(whole.sung[step], part.sung[step - 1200]);
            QVERIFY(std::ranges::equal(whole.peaks.row(step), part.peaks.row(step - 1200)));
        }
    }

    void theWeightsTakeLessThanTwoMegabytes()
    {
        VERIFY_AT_MOST(modelFile("melody.weights", newestModels).size() +
                           modelFile("harmonic.weights", newestModels).size() +
                           modelFile("cues.txt", newestModels).size(),
                       2e6);
    }

    void aVersionTakesTheModelsThatItLacksFromTheOneBefore()
    {
        QVERIFY(!modelFile("cues.txt", 1).empty() && modelFile("cues.txt", 0).empty());
        QVERIFY(modelFile("cues.txt", newestModels + 1).data() == modelFile("cues.txt", 1).data());
    }

    void aConvolutionReadsItsNeighboursAndZerosBeyondARun()
    {
        const Grid matrix = randomGrid(2 * 5 + 1, 19, 3);
        const Grid input = randomGrid(6, 5, 4);
        const Grid output = Dense(matrix)(input, withOffsets(ownRows(6), {-1}, 3));
        for (Index cell = 0; cell < 6 * 19; ++cell) {
            const Index row = cell / 19;
            double expected = matrix(10, cell % 19);
            for (Index i = 0; i < 5; ++i) {
                expected += input(row, i) * matrix(i, cell % 19) +
                            (row % 3 > 0 ? input(row - 1, i) * matrix(5 + i, cell % 19) : 0);
            }
            VERIFY_NEAR(output[cell], expected, 1e-5);
        }
    }

    void weightsThatAreDamagedOrDoNotFitAreRefused()
    {
        QVERIFY_THROWS_EXCEPTION(
            Error, Weights(modelFile("melody.weights", newestModels).substr(0, 1001)));
        QVERIFY_THROWS_EXCEPTION(
            Error, MelodyNetwork(Weights(modelFile("harmonic.weights", newestModels))));
        QVERIFY_THROWS_EXCEPTION(Error, Dense(Grid(4, 2))(Grid(1, 5)));
    }

    void featuresAreRoundedAndBounded()
    {
        QCOMPARE(quantised(-0.53F), -8);
        QCOMPARE(quantised(0.54F), 9);
        QCOMPARE(quantised(1e30F), 127);
        QCOMPARE(quantised(NAN), -127);
        for (int step = -600; step < 600; ++step) {
            VERIFY_NEAR(quickLog(std::exp(static_cast<float>(step) / 10)), step / 10.0, 0.006);
        }
    }

    void theDiscriminantIgnoresWhatVariesWithinAClass()
    {
        // The classes lie apart in both columns, but the second is all but lost in noise.
        Grid samples = randomGrid(2000, 2, 5);
        std::vector<float> first(2000);
        std::vector<float> second(2000);
        for (Index row = 0; row < 2000; ++row) {
            const float side = row % 2 == 0 ? 1 : -1;
            (side > 0 ? first : second)[row] = 1;
            samples(row, 0) = 3 + side + samples(row, 0) / 100;
            samples(row, 1) = side + 10 * samples(row, 1);
        }
        const std::vector<float> scores = discriminantScores(samples, first, second, 1e-6);
        for (Index row = 0; row < 2000; ++row) {
            VERIFY_NEAR(scores[row], first[row] - second[row], 0.05);
        }
        const std::vector<float> none(2000);
        QCOMPARE(discriminantScores(samples, first, none, 1), none);
        QCOMPARE(discriminantScores(samples, first, first, 1), none);
    }
};

QTEST_APPLESS_MAIN(NetworkTest)
#include "network_test.moc"
