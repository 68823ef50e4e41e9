#pragma once

#include "analysis/base/progress.h"
#include "analysis/base/setting.h"
#include "analysis/repair/clicks.h"
#include "analysis/repair/findings.h"
#include "analysis/repair/hand_repair.h"
#include "analysis/repair/noise_floor.h"
#include "analysis/repair/settings.h"
#include "analysis/signal/audio.h"

#include <memory>

namespace recitar {

/// The part of a recording that holds a voice's harmonics, at a rate just high enough for it.
struct VoiceBand {
    Index decimation = 1; ///< Its sample n lies at sample n × decimation of the recording.
    double rate = 0;
    std::vector<float> samples;
};

/// One automatic repair.
struct RepairMark {
    enum class Kind { Click, Crack, Needle, Gap };

    Kind kind = Kind::Click;
    SampleRange span;       ///< Of the damage; the repair of a crack takes its tail too.
    std::size_t number = 0; ///< Tells it from the others of its kind.
};

/// Something that might be damage, and was not repaired.
struct Damage {
    SampleRange span;
    float levelDb = 0; ///< Against the loud passages.
};

struct AutomaticRepairs;
struct Groove;
struct MissingSamples;
class RecentExcerpts;
class StoredAudio;

/// The audio, its repairs, and the whole-file measurements that trackers and engines need. No edit
/// of the track changes it; settings of Stage::Preparation do. It is immutable, so threads share
/// it.
class Recording {
public:
    /// Throws Error if the settings name a stretch of noise that is too short to measure.
    Recording(std::shared_ptr<const Audio> audio, const Settings& settings,
              const Progress& progress = {});

    /// For audio that is no longer as it was recorded, so that the reader had to find what is
    /// `missing`.
    Recording(const StoredAudio& audio, const std::vector<MissingSamples>& missing,
              const Settings& settings, const Progress& progress);

    /// Gives channel 0 or 1 of the transfer, in time with the audio.
    using WallReader = std::function<LazyAudio(int channel, const Progress&)>;

    /// The same with these repairs by hand in place of its own. Nothing is measured again, so the
    /// two differ only in differenceFrom(). Throws Error if one needs a wall that cannot be read.
    Recording withRepairs(const HandRepairs& repairs, const Progress& progress = {},
                          const WallReader& wallOf = {}) const;
    /// For a tracker that should not hear some lines: their `sound`, at the rate of the voice band,
    /// is taken out of what inVoiceBand() gives, and of nothing else.
    Recording withoutInVoiceBand(LazyAudio::Reader sound) const;

    const HandRepairs& repairs() const { return m_repairs; }
    /// What is subtracted for each of those.
    const std::vector<std::shared_ptr<const Excerpt>>& patches() const { return m_patches; }

    /// The samples in which cleaned() may differ from that of another recording of the same audio.
    SampleRange differenceFrom(const Recording& other) const;

    /// As it was read, clicks and all.
    const LazyAudio& recorded() const;
    int rate() const { return recorded().rate; }

    /// The same all at once, which a long recording may first have to fetch from the disk.
    const Audio& audio() const;
    /// The input of trackers and engines: a span with all its repairs, zero outside the file.
    Excerpt cleaned(SampleRange span) const;
    /// The cleaned audio up to at least 6.4 kHz, or all of it where the rate is low.
    const VoiceBand& voiceBand() const { return *m_voiceBand; }

    /// A span of it, as trackers and engines read it.
    Excerpt inVoiceBand(SampleRange span) const;
    const NoiseFloor& noiseFloor() const;
    /// The level of noise and accompaniment together.
    const NoiseFloor& background() const;
    /// The released name of background().
    const NoiseFloor& backdrop() const { return background(); }
    /// That of its noise floor, and so of the models that may read it.
    int modelsVersion() const { return m_modelsVersion; }

    /// For results that depend on the two floors, and otherwise only on their stated inputs. All
    /// recordings with these floors share it.
    RecentExcerpts& recentResults() const { return *m_recent; }

    const Groove& groove() const;

    const Findings& findings() const;
    Index clickCount() const { return findings().clicks; }
    /// The automatic repairs that touch `span` and have not been taken back, in order.
    std::vector<RepairMark> marksIn(SampleRange span) const;
    /// Loudest first, without what a repair by hand touches. Empty with `repair.cracks` off.
    std::vector<Damage> damageLeft() const;

private:
    Excerpt patchFor(const HandRepair& repair, const WallReader& wallOf,
                     const Progress& progress) const;
    Excerpt takenBackIn(SampleRange span) const;
    bool touchedBy(SampleRange span, bool takingBackOnly) const;

    std::shared_ptr<const AutomaticRepairs> m_automatic;
    std::shared_ptr<RecentExcerpts> m_recent;
    int m_modelsVersion;
    HandRepairs m_repairs;
    std::vector<std::shared_ptr<const Excerpt>> m_patches;
    std::shared_ptr<const VoiceBand> m_voiceBand;
    std::vector<LazyAudio::Reader> m_takenOut;
};

} // namespace recitar
