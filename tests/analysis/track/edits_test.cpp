#include "analysis/track/edits.h"
#include "analysis/track/review.h"
#include "tests/support/check.h"

#include <numbers>

using namespace recitar;

namespace {

PitchTrack notes(Index length, std::initializer_list<std::pair<FrameRange, float>> voiced)
{
    PitchTrack track(length);
    for (const auto& [span, hz] : voiced) {
        std::fill(track.begin() + span.begin, track.begin() + span.end,
                  PitchFrame{hz, Voicing::Voiced, 0.5});
    }
    return track;
}

PitchTrack patched(PitchTrack track, const TrackPatch& patch)
{
    applyPatch(track, patch);
    return track;
}

} // namespace

class EditsTest : public QObject {
    Q_OBJECT

private slots:
    void markingClearsThePitchAndStaysInsideTheTrack()
    {
        const TrackPatch patch =
            setVoicing(notes(10, {{{0, 10}, 200}}), {}, {7, 99}, Voicing::Unvoiced);
        QCOMPARE(patch.range(), (FrameRange{7, 10}));
        QCOMPARE(patch.frames[0], (PitchFrame{0, Voicing::Unvoiced, 1, true}));
    }

    void voicingFollowsTheCandidatesThatJoinTheNeighbours()
    {
        const PitchTrack track = notes(30, {{{0, 10}, 200}, {{20, 30}, 210}});
        std::vector<Candidates> candidates(30, Candidates{{{410, 1}, {205, 0.6F}}});
        candidates[15] = {};
        const PitchTrack result =
            patched(track, setVoicing(track, candidates, {8, 20}, Voicing::Voiced));
        QCOMPARE(result[8].pitchHz, 200.0F);
        for (Index i = 10; i < 20; ++i) {
            VERIFY_NEAR(result[i].pitchHz, 205, 0.01);
        }
    }

    void withNothingToGoByNothingIsVoiced()
    {
        const PitchTrack track = notes(1000, {{{0, 10}, 200}});
        QVERIFY(setVoicing(track, {}, {500, 600}, Voicing::Voiced).frames.empty());
        QVERIFY(interpolatePitch(track, {500, 600}).frames.empty());
        QVERIFY(transposePitch(track, {500, 600}, 2).frames.empty());
        QVERIFY(smoothPitch(track, {2000, 2100}).frames.empty());
    }

    void interpolationIsStraightInCents()
    {
        const PitchTrack track = notes(21, {{{0, 1}, 100}, {{5, 8}, 777}, {{20, 21}, 400}});
        const PitchTrack result = patched(track, interpolatePitch(track, {1, 20}));
        VERIFY_NEAR(result[10].pitchHz, 200, 0.01);
        VERIFY_NEAR(result[5].pitchHz, 100 * std::numbers::sqrt2, 0.01);
        QCOMPARE(interpolatePitch(notes(9, {{{0, 2}, 150}}), {4, 9}).frames[4].pitchHz, 150.0F);
    }

    void aStrokeLeavesNoGapsAndItsLastPassCounts()
    {
        const std::vector<DrawnPoint> stroke{
            {frameTime(10), 600}, {frameTime(40), 600}, {frameTime(39), 900}, {frameTime(30), 900}};
        const TrackPatch patch = drawPitch(PitchTrack(100), stroke, 3);
        QCOMPARE(patch.range(), (FrameRange{10, 41}));
        VERIFY_NEAR(patch.frames[10].pitchHz, 200, 0.01);
        VERIFY_NEAR(patch.frames[25].pitchHz, 300, 0.01);
    }

    void smoothingRemovesOutliersAndKeepsVibrato()
    {
        PitchTrack track = notes(300, {{{0, 300}, 1}});
        const auto vibrato = [](Index i) {
            return 300 + 15 * std::sin(2 * std::numbers::pi * 6 * frameTime(i));
        };
        for (Index i = 0; i < 300; ++i) {
            track[i].pitchHz = static_cast<float>(vibrato(i));
        }
        track[100].pitchHz *= 2;
        const PitchTrack result = patched(track, smoothPitch(track, {0, 300}));
        VERIFY_NEAR(result[100].pitchHz, vibrato(100), 4);
        for (Index i = 120; i < 290; ++i) {
            VERIFY_NEAR(result[i].pitchHz, vibrato(i), 0.05 * 15);
        }
    }

    void aContourCrossesShortGapsAndStopsAtAPersonsFrames()
    {
        PitchTrack track = notes(100, {{{0, 100}, 500}});
        track[80].manual = true;
        std::vector<Candidates> candidates(100, Candidates{{{500, 1}}});
        for (Index i = 20; i < 100; ++i) {
            candidates[i][1] = {i / 2 == 25 ? 0 : 200 + static_cast<float>(i), 0.5};
        }
        const TrackPatch patch = followCandidate(track, candidates, 40, 245, {0, 100});
        QCOMPARE(patch.range(), (FrameRange{20, 80}));
        VERIFY_NEAR(patch.frames[30].pitchHz, 250, 0.1);
        QCOMPARE(followCandidate(track, candidates, 40, 245, {30, 45}).range(),
                 (FrameRange{30, 45}));
    }

    void aPhraseIncludesItsConsonants()
    {
        PitchTrack track = notes(30, {{{10, 20}, 200}});
        track[9].voicing = Voicing::Unvoiced;
        QCOMPARE(phraseAt(track, 15), (FrameRange{9, 20}));
        QCOMPARE(phraseAt(track, 25), (FrameRange{20, 30}));
    }

    void voicingAGapInAHeldNoteKeepsToThatNote()
    {
        PitchTrack track(100, {190, Voicing::Voiced});
        std::fill_n(&track[30], 40, PitchFrame());
        std::vector<Candidates> candidates(100, {{{142, 1}, {95, 0.8F}}});
        candidates[50][2] = {195, 0.1F};
        const TrackPatch patch = setVoicing(track, candidates, {30, 70}, Voicing::Voiced);
        QCOMPARE(patch.frames.at(20).pitchHz, 195);
        for (const PitchFrame& frame : patch.frames) {
            VERIFY_NEAR(frame.pitchHz, 192.5, 2.5);
        }
    }

    void doubtsRankByWhatWouldBeHeard()
    {
        // As the cepstral tracker has it: nearly as sure of the piano as of the singer.
        PitchTrack track(1000);
        std::vector<float> powers(1000, 1);
        const auto sing = [&](FrameRange frames, double hz, float confidence) {
            for (Index i = frames.begin; i < frames.end; ++i) {
                track[i] = {static_cast<float>(hz * (1 + 0.02 * std::sin(frameTime(i) * 35))),
                            Voicing::Voiced, confidence};
            }
        };
        sing({100, 300}, 250, 0.97F);
        sing({300, 314}, 385, 0.85F);
        sing({400, 500}, 250, 0.97F);
        sing({505, 600}, 250, 0.97F);
        sing({700, 735}, 345, 0.8F);
        std::fill_n(&powers[690], 60, 0.01F);
        std::vector<std::pair<Index, Doubt>> found;
        for (const DoubtfulSpan& span : audibleDoubts(track, powers)) {
            found.emplace_back(span.frames.begin, span.reason);
        }
        const std::vector<std::pair<Index, Doubt>> expected{
            {300, Doubt::Leap}, {500, Doubt::Break}, {700, Doubt::Weak}};
        QVERIFY(found == expected);

        // A consonant's closure is no break.
        std::fill_n(&powers[500], 5, 0.1F);
        QCOMPARE(audibleDoubts(track, powers).size(), 2U);

        // Scraps in a row are one stop, and accepting a part of a note makes no new doubt.
        for (const Index first : {850, 870, 890}) {
            sing({first, first + 8}, 300, 0.8F);
        }
        applyPatch(track, acceptFrames(track, {108, 200}));
        const std::vector<DoubtfulSpan> spans = audibleDoubts(track, powers);
        QCOMPARE(spans.size(), 3U);
        QCOMPARE(std::ranges::find(spans, Doubt::Scattered, &DoubtfulSpan::reason)->frames,
                 (FrameRange{850, 898}));
    }

    void aLeapThatWasSmoothedIsListed()
    {
        PitchTrack track;
        for (const auto& [count, hz] : {std::pair{200, 380.0F},
                                        {1, 296.0F},
                                        {33, 215.0F},
                                        {1, 282.0F},
                                        {1, 347.0F},
                                        {200, 400.0F}}) {
            for (int i = 0; i < count; ++i) {
                track.push_back({hz * (1 + 0.02F * std::sin(0.25F * static_cast<float>(i))),
                                 Voicing::Voiced, 0.9F});
            }
        }
        const auto spans = doubtfulSpans(track);
        QVERIFY(!spans.empty() && spans[0].reason == Doubt::Leap);
        QCOMPARE(spans[0].frames, (FrameRange{201, 234}));
    }

    void theSyllablesOfSpeechAreNoDoubts()
    {
        PitchTrack track(3000, {.confidence = 1});
        for (Index i = 0; i < 2400; ++i) {
            if (i % 80 < 10) {
                track[i] = {static_cast<float>(120 + i % 80), Voicing::Voiced, 0.8F};
            }
        }
        const std::vector<float> powers(track.size(), 1);
        QVERIFY(audibleDoubts(track, powers).empty());
        // In a song they are.
        std::fill_n(&track[2500], 400, PitchFrame{200, Voicing::Voiced, 1, true});
        QCOMPARE(audibleDoubts(track, powers).size(), 30U);
    }
};

QTEST_APPLESS_MAIN(EditsTest)
#include "edits_test.moc"
