#include "analysis/restore/ensemble/voice_search.h"

#include "analysis/base/parallel.h"
#include "analysis/io/audio/transfer/audio_store.h"
#include "analysis/pitch/melody/sensitivity.h"
#include "analysis/pitch/melody/tracker.h"
#include "analysis/pitch/trackers.h"
#include "analysis/restore/ensemble/voice_sorting.h"
#include "analysis/restore/harmonic/partials.h"
#include "analysis/signal/math/kernels.h"
#include "analysis/signal/spectrum.h"
#include "analysis/track/notes.h"

#include <algorithm>
#include <utility>

namespace recitar {
namespace {

/// Against the first line's usual level, a note counts from the one, and in full from the other.
/// The echo of a hall, and what the fit leaves of a loud note, lie below them.
constexpr float faintDb = -16;
constexpr float clearDb = -10;
/// The same for the tracker's confidence, which is lower for an instrument that it has taken.
constexpr float unsure = 0.5F;
constexpr float sureEnough = 0.8F;
/// A further singer has such notes in this share of the singing, and for so long; or else in that
/// share of one passage.
constexpr double leastShare = 0.19;
constexpr double leastSeconds = 1;
constexpr double leastPassageShare = 0.45;
/// Where two are known to sing, a third is likelier, and harder to follow.
constexpr double ensembleWorth = 2;
constexpr double passageSeconds = 10;
/// What taking out the others leaves of a singer sounds less like one, so a voice that is known to
/// be there is tracked this much more readily.
constexpr double knownSingerOdds = 2;

/// The harmonics of each line over the whole of the voice band. A long side's wait on the disk.
std::vector<LazyAudio> wholeParts(const Recording& recording, const PitchTracks& tracks,
                                  const Progress& progress)
{
    constexpr Index mostInMemory = 1 << 23;
    constexpr Index piecesInBatch = 32;
    const VoiceBand& band = recording.voiceBand();
    const SampleRange all{0, std::ssize(band.samples)};
    const Index pieceSize = std::llround(6 * band.rate);
    std::vector<AudioStore> stores;
    std::generate_n(std::back_inserter(stores), tracks.size(), [&] {
        return AudioStore(static_cast<int>(band.rate), all.size(), mostInMemory);
    });
    for (Index first = 0; first < all.end; first += piecesInBatch * pieceSize) {
        const SampleRange batch = all.within({first, first + piecesInBatch * pieceSize});
        std::vector<std::vector<Excerpt>> pieces(ceilDivide(batch.size(), pieceSize));
        forEachPiece(batch, pieceSize, progress.share(batch, all), [&](SampleRange piece) {
            pieces[(piece.begin - first) / pieceSize] =
                harmonicParts(recording, tracks, piece, progress.quiet());
        });
        for (const std::vector<Excerpt>& piece : pieces) {
            for (std::size_t line = 0; line < stores.size(); ++line) {
                stores[line].append(piece[line].samples);
            }
        }
    }
    std::vector<LazyAudio> parts;
    std::ranges::transform(stores, std::back_inserter(parts), &AudioStore::finish);
    return parts;
}

/// The mean square around each frame.
std::vector<float> powersOf(const LazyAudio& sound, double rate, Index frames)
{
    std::vector<float> powers(frames);
    const auto under = [&](FrameRange some) {
        return SampleRange{std::llround(frameTime(some.begin - 1) * rate),
                           std::llround(frameTime(some.end) * rate)}
            .within(sound.range());
    };
    forEachPiece({0, frames}, 4096, {}, [&](FrameRange piece) {
        const Excerpt near = sound.read(under(piece), {});
        for (Index i = piece.begin; i < piece.end; ++i) {
            const std::vector<float> samples = near.part(under({i, i + 1})).samples;
            powers[i] = dot(samples, samples.data()) / static_cast<float>(samples.size() + 1);
        }
    });
    return powers;
}

struct Found {
    PitchAnalysis analysis;
    LazyAudio harmonics;
    std::vector<float> powers;
};

Found measured(PitchAnalysis analysis, const Recording& recording, const Progress& progress)
{
    LazyAudio harmonics = std::move(wholeParts(recording, {&analysis.track}, progress).front());
    std::vector<float> powers =
        powersOf(harmonics, recording.voiceBand().rate, std::ssize(analysis.track));
    return {std::move(analysis), std::move(harmonics), std::move(powers)};
}

Recording without(Recording recording, std::span<const Found> lines, const Found* kept = nullptr)
{
    for (const Found& line : lines) {
        if (&line != kept) {
            recording = recording.withoutInVoiceBand(line.harmonics.read);
        }
    }
    return recording;
}

/// What tells whether a note of a further line is another singer's.
struct Note {
    FrameRange frames;
    float levelDb = 0; ///< Against the first line's usual level, once the line is measured.
    float confidence = 0;
    /// It lies on a note of an earlier line, and so is what the fit left of that.
    bool isRemnant = false;
};

std::vector<Note> notesOf(const Found& line, std::span<const Found> others, float usualPower)
{
    const PitchTrack& track = line.analysis.track;
    std::vector<Note> found;
    for (const FrameRange frames : notes::notesIn(track)) {
        const auto count = static_cast<float>(frames.size());
        Note note{frames};
        if (!line.powers.empty()) {
            note.levelDb =
                powerToDb(sum(std::span(line.powers).subspan(frames.begin, frames.size())) / count /
                          usualPower);
        }
        Index shared = 0;
        for (Index i = frames.begin; i < frames.end; ++i) {
            note.confidence += track[i].confidence / count;
            shared += std::ranges::count_if(others, [&](const Found& other) {
                return notes::inUnison(other.analysis.track[i], track[i]);
            });
        }
        note.isRemnant = 2 * shared > frames.size();
        found.push_back(note);
    }
    return found;
}

/// Whether the frames' `evidence`, each from 0 to 1, adds up to a singer: throughout the `sung`
/// frames of the side, or in one passage. Each frame counts `worth` times.
bool isEnough(std::span<const float> evidence, Index sung, double worth)
{
    const Index passage = frameAt(passageSeconds);
    double total = 0;
    double running = 0;
    double densest = 0;
    for (Index i = 0; i < std::ssize(evidence); ++i) {
        total += evidence[i];
        running += evidence[i] - (i >= passage ? evidence[i - passage] : 0);
        densest = std::max(densest, running);
    }
    return worth * total >
               std::max(leastShare * static_cast<double>(sung), leastSeconds / frameSeconds) ||
           worth * densest > leastPassageShare * static_cast<double>(passage);
}

float loudEnough(float levelDb)
{
    return std::clamp((levelDb - faintDb) / (clearDb - faintDb), 0.0F, 1.0F);
}

/// Looks for one line after another, each in what the earlier ones leave.
class Search {
public:
    Search(const Recording& recording, const Settings& settings, const Progress& progress)
        : m_recording(recording), m_settings(settings), m_progress(progress.quiet())
    {
        m_lines.push_back(measured(analysePitch(recording, settings, progress.part(0, 0.7)),
                                   recording, progress.part(0.7, 1)));
        std::vector<float> sung;
        for (std::size_t i = 0; i < m_lines[0].powers.size(); ++i) {
            if (m_lines[0].analysis.track[i].voiced()) {
                sung.push_back(m_lines[0].powers[i]);
            }
        }
        m_sung = std::ssize(sung);
        m_usualPower = (sung.empty() ? 0 : quantile(sung, 0.6)) + 1e-20F;
    }

    std::size_t count() const { return m_lines.size(); }

    /// Returns whether it has added a line. Unless `regardless`, that must be a singer's.
    bool addLine(bool regardless)
    {
        const Recording rest = without(m_recording, m_lines);
        Found line{analysePitch(rest, m_settings, m_progress)};
        // Most lines fail even if all their notes are loud enough, and need not be measured.
        if (!regardless && !isSinger(line)) {
            return false;
        }
        line = measured(std::move(line.analysis), rest, m_progress);
        if (!regardless && !isSinger(line)) {
            return false;
        }
        m_lines.push_back(std::move(line));
        return true;
    }

    /// Each voice is tracked again without the others, for the first pass heard them all at once.
    std::vector<PitchAnalysis> voices(const Progress& progress)
    {
        if (count() == 1) {
            return {std::move(m_lines.front().analysis)};
        }
        const std::vector<PitchAnalysis> first = sorted();
        PitchTracks tracks;
        for (const PitchAnalysis& voice : first) {
            tracks.push_back(&voice.track);
        }
        for (auto line = m_lines.begin();
             LazyAudio & part : wholeParts(m_recording, tracks, progress.part(0, 0.4))) {
            (line++)->harmonics = std::move(part);
        }
        Settings readier = m_settings;
        const Setting& sensitivity = melodySensitivitySetting;
        readier.set(sensitivity, std::min(m_settings.number(sensitivity) + knownSingerOdds,
                                          sensitivity.maximum));
        for (Index done = 0; Found & line : m_lines) {
            const Recording rest = without(m_recording, m_lines, &line);
            const Progress step =
                progress.part(0.4, 1).share({done, done + 1}, {0, std::ssize(m_lines)});
            line = measured(analysePitch(rest, readier, step), rest, m_progress);
            ++done;
        }
        return sorted();
    }

private:
    bool isSinger(const Found& line) const
    {
        std::vector<float> evidence(line.analysis.track.size());
        for (const Note& note : notesOf(line, m_lines, m_usualPower)) {
            const float sure =
                std::clamp((note.confidence - unsure) / (sureEnough - unsure), 0.0F, 1.0F);
            std::fill_n(&evidence[note.frames.begin], note.frames.size(),
                        note.isRemnant ? 0 : sure * loudEnough(note.levelDb));
        }
        return isEnough(evidence, m_sung, count() > 1 ? ensembleWorth : 1);
    }

    std::vector<PitchAnalysis> sorted() const
    {
        std::vector<TrackedLine> lines;
        lines.reserve(count());
        for (const Found& line : m_lines) {
            lines.push_back({&line.analysis, &line.harmonics});
        }
        return sortIntoVoices(lines, m_recording.voiceBand().rate);
    }

    const Recording& m_recording;
    const Settings& m_settings;
    Progress m_progress;
    std::vector<Found> m_lines;
    Index m_sung = 0; ///< The voiced frames of the first line.
    float m_usualPower = 0;
};

} // namespace

Recording withoutLines(const Recording& recording, const PitchTracks& lines,
                       const Progress& progress)
{
    Recording rest = recording;
    if (!lines.empty()) {
        for (const LazyAudio& part : wholeParts(recording, lines, progress)) {
            rest = rest.withoutInVoiceBand(part.read);
        }
    }
    return rest;
}

std::vector<PitchAnalysis> findVoices(const Recording& recording, const Settings& settings,
                                      const Progress& progress)
{
    const bool automatic = settings.is(melodyVoicesSetting, "auto");
    const auto most = static_cast<std::size_t>(settings.numberOr(melodyVoicesSetting, mostVoices));
    // Without its model, the tracker cannot tell a second singer from the band.
    if (!settings.is(trackerSetting, "melody") || most == 1 ||
        (automatic && !settings.isOn(melodyModelSetting))) {
        return {analysePitch(recording, settings, progress)};
    }
    Search search(recording, settings, progress.part(0, 0.5));
    while (search.count() < most && search.addLine(!automatic)) {
        progress.report(0.5 + 0.05 * static_cast<double>(search.count()));
    }
    return search.voices(progress.part(0.7, 1));
}

} // namespace recitar
