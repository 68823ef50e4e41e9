#include "analysis/signal/math/random.h"
#include "tests/support/check.h"
#include "tests/support/discs.h"
#include "tests/support/vowels.h"

using namespace recitar;
using namespace recitar::test;

namespace {

/// With the faint noise of a studio.
Audio inStudio(const Audio& audio)
{
    return withHiss(audio, 2e-5);
}

} // namespace

class HarmTest : public QObject {
    Q_OBJECT

private slots:
    void thePulsesOfACreakyVoiceAreNoClicks()
    {
        Audio speech = silence(16000, 6);
        for (int word = 0; word < 6; ++word) {
            // Each word dies away in uneven pulses.
            for (int pulse = 0; pulse < 30; ++pulse) {
                const double level = 0.3 * std::pow(0.93, pulse) * (pulse % 3 == 0 ? 1 : 0.6);
                add(speech, word + 0.2 + 0.009 * pulse, 0.03, [&](double t) {
                    return level * std::exp(-t / 0.004) *
                           (sineAt(600, t) + sineAt(1500, t) / 2 + sineAt(2600, t) / 4);
                });
            }
        }
        speech = inStudio(speech);
        VERIFY_AT_LEAST(
            snrDb(speech.samples,
                  cleanedOf(*recordingOf(speech, settingsOf("repair.rumble=off"))).samples),
            40);
        add(speech, 2.3, 0.0002, [](double) { return 0.8; });
        QVERIFY(
            !recordingOf(speech)->marksIn({speech.sampleAt(2.3), speech.sampleAt(2.301)}).empty());
    }

    void aBassDrumInTimeIsNoCrack()
    {
        Audio side = withHiss(music(44100));
        for (int beat = 1; beat < 15; ++beat) {
            add(side, beat / 2.0, 0.4, [](double t) {
                return 0.3 * std::exp(-t / 0.07) * sineAt(1, 55 * t - std::exp(-t / 0.015));
            });
            addNoise(side, beat / 2.0, 0.02, [](double t) { return 0.05 * std::exp(-t / 0.003); });
        }
        const Findings found = recordingOf(side)->findings();
        QVERIFY(found.crackRuns.empty());
        VERIFY_AT_MOST(found.cracks, 1);
    }

    void clicksAtRandomAreNoCrackOnceATurn()
    {
        for (const int rate : {44100, 192000}) {
            Audio side = withHiss(music(rate));
            for (Index click = 0; click < 90; ++click) {
                addNoise(side, 0.2 + 7.5 * randomUniform(5, click), 0.0008,
                         [](double) { return 0.4; });
            }
            QVERIFY(recordingOf(side)->findings().crackRuns.empty());
        }
    }

    void singingThatIsCutOffIsNoNeedle()
    {
        for (const double end : {6.0, 6.0007, 6.0013}) {
            const Audio side =
                joined(joined(silence(16000, 2), withHiss(vowel(16000, end, steady(310)), 0.004)),
                       silence(16000, 2));
            QVERIFY(recordingOf(side)->findings().needleSeconds.empty());
        }
    }
};

QTEST_APPLESS_MAIN(HarmTest)
#include "harm_test.moc"
