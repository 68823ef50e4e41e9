#include "analysis/envelope/formants/span_measures.h"
#include "analysis/envelope/ridges.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/signal/math/random.h"
#include "analysis/transform/frames/edited_voice.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"
#include "tests/support/resonant_vowels.h"

#include <QTest>

using namespace recitar;
using namespace recitar::test;

namespace {

constexpr int rate = 16000;
constexpr double pitchHz = 110;

Graph withEdits(const Graph& graph, EnvelopeEdits edits)
{
    Side side = graph.side();
    side.voices.front().envelopeEdits = std::move(edits);
    return graph.with(side);
}

Audio restored(const Graph& graph)
{
    return readWhole(graph.sound(output::restored));
}

double harmonicDb(const Audio& audio, int number)
{
    return 20 * std::log10(amplitudeAt(audio, number * pitchHz, 1.2, 1.8));
}

} // namespace

class EnvelopeEditTest : public QObject {
    Q_OBJECT

    /// Its formants are at 550, 1790 and 2520 Hz.
    const Graph plain =
        graphOf(resonantVowels[3].sound(rate, 4, pitchHz), steady(pitchHz),
                "repair.hum=off declick.threshold=off mix.accompaniment=0 mix.surface=0");
    const Audio before = restored(plain);
    const Spectrum envelope = transform::meanEnvelope(
        transform::someEnvelopes(
            transform::withPitch(plain.sound(output::voice), plain.side().voices.front().track),
            {frameAt(1), frameAt(2)}, {}),
        {});
    const std::vector<EnvelopePeak> crests = crestsOf({.curve = envelope, .bandHz = 5000});

    Graph withSecondFormant(FormantChange change) const
    {
        return withEdits(plain, {{1, 2, formantPoints(envelope, crests, 1, change)}});
    }

    double formantHz(const Audio& audio, std::size_t which) const
    {
        return measureSpan({audio, plain.track(), plain.settings()}, {frameAt(1.2), frameAt(1.8)})
            .formantsHz.at(which)
            .value_or(0);
    }

private slots:
    void movingTheSecondFormantLeavesTheOthers()
    {
        VERIFY_NEAR(crests.at(1).hz, 1790, 40);
        for (const double hz : {-500, -250, 250}) {
            const Audio after = restored(withSecondFormant({.moveHz = hz}));
            VERIFY_NEAR(formantHz(after, 1), formantHz(before, 1) + hz, 0.05 * (1790 + hz));
            VERIFY_NEAR(formantHz(after, 0), formantHz(before, 0), 20);
            for (const int number : {1, 2, 3, 4, 5, 6, 23, 24, 30}) {
                VERIFY_NEAR(harmonicDb(after, number), harmonicDb(before, number), 0.1);
            }
        }
    }

    void aFormantIsRaisedAndWidened()
    {
        VERIFY_NEAR(harmonicDb(restored(withSecondFormant({.gainDb = 9})), 16) -
                        harmonicDb(before, 16),
                    9, 0.5);
        const Audio wider = restored(withSecondFormant({.widthRatio = 2}));
        VERIFY_NEAR(harmonicDb(wider, 16), harmonicDb(before, 16), 1.5);
        for (const int number : {15, 18}) {
            VERIFY_AT_LEAST(harmonicDb(wider, number), harmonicDb(before, number) + 2);
        }
    }

    void theHarmonicsComeToLieOnADrawnLine()
    {
        const std::vector<EnvelopePeak> stroke{{2000, -60}, {900, -50}};
        const Audio after = restored(withEdits(plain, {{1, 2, drawnPoints(envelope, stroke)}}));
        for (int number = 9; number <= 17; ++number) {
            VERIFY_NEAR(harmonicDb(after, number), -50 - 10 * (number * pitchHz - 900) / 1100, 2);
        }
        QVERIFY(drawnPoints(envelope, std::array{stroke[0], stroke[0]}).empty());
    }

    void anyGestureGivesPointsThatAProjectTakes()
    {
        for (Index draw = 0; draw < 300; ++draw) {
            const auto within = [&](int seed, double most) {
                return most * (2 * randomUniform(seed, draw) - 1);
            };
            const EnvelopePoints points =
                formantPoints(envelope, crests, draw % crests.size(),
                              {within(1, 3000), within(2, 90), std::exp(within(3, 4))});
            QCOMPARE(errorOf([&] { checkEnvelopeEdit({0, 1, points}); }), "no error");
        }
    }

    void anEditIsLocalAndTheSameInAnySpan()
    {
        const Graph graph = withSecondFormant({.moveHz = -300});
        const Audio after = restored(graph);
        QVERIFY(std::ranges::equal(between(after, 0, 0.95), between(before, 0, 0.95)));
        QVERIFY(std::ranges::equal(between(after, 2.05, 4), between(before, 2.05, 4)));
        const SampleRange stale =
            graph.sound(output::restored).differenceFrom(plain.sound(output::restored));
        QVERIFY(stale.begin > rate * 9 / 10 && stale.end < rate * 21 / 10);
        QCOMPARE(graph.key(output::separated), plain.key(output::separated));

        const Graph uncached(graph.side(), graph.transfer());
        for (const SampleRange span : {SampleRange{15500, 16300}, {24000, 24001}, {31000, 33000}}) {
            QVERIFY(uncached.read(output::restored, span, {}).samples ==
                    Excerpt(after.samples, span).samples);
        }
        VERIFY_MENTIONS(graph.sound(output::restored).history, "edited by hand");
        QVERIFY(graph.sound(output::voiceStem).history.find("edited") == std::string::npos);
    }

    void editsAndFadesAreSavedAndMoveWithTheSpeed()
    {
        Side side = withSecondFormant({200, 3, 1.5}).side();
        side.audioPath = "/a.wav";
        side.voices.front().fades = {{1, 2, 0.01, 0.25}};
        const Voice voice = side.voices.front();
        const std::string text = sideAsJson({side}, "/");
        const Voice read = parseSide(text, "/").side.voices.front();
        QVERIFY(read.envelopeEdits == voice.envelopeEdits && read.fades == voice.fades);

        const Voice faster = side.retimed(TimeMap::ofSpeed(2), silence(rate, 2)).voices.front();
        QCOMPARE(faster.envelopeEdits[0].toSeconds, 1);
        QCOMPARE(faster.envelopeEdits[0].points[2].toHz, 2 * voice.envelopeEdits[0].points[2].toHz);
        QCOMPARE(faster.fades[0].fromSeconds, 0.5);

        const auto faultWith = [&](const char* right, const char* wrong) {
            return errorOf([&] {
                parseSide(QString::fromStdString(text).replace(right, wrong).toStdString(), "/");
            });
        };
        VERIFY_MENTIONS(faultWith("\"gain_db\": 3", "\"gain_db\": 300"),
                        "envelope edit 1: no gain");
        VERIFY_MENTIONS(faultWith("\"out_s\": 0.25", "\"out_s\": 25"),
                        "fade 1: it cannot be longer");
    }
};

QTEST_GUILESS_MAIN(EnvelopeEditTest)
#include "envelope_edit_test.moc"
