#pragma once

#include "analysis/signal/lazy_audio.h"
#include "analysis/signal/spectrum.h"
#include "app/document/job.h"

#include <QImage>

namespace recitar {

/// Evenly spaced columns of a picture of level against time and frequency.
struct ColumnRequest {
    double firstSeconds = 0; ///< The centre of the first.
    double stepSeconds = 0;
    int count = 0;
    double highHz = 0; ///< Nothing above this is shown.
};

/// Gives one Spectrum for each column. It runs on other threads.
using ColumnSource = std::function<std::vector<Spectrum>(const ColumnRequest&, const Progress&)>;

/// The short-time spectra of a sound. A column wider than the window holds the maxima of several
/// frames, one of them on its largest sample, so that clicks stay visible.
ColumnSource spectraOf(const LazyAudio& sound, double windowSeconds);

/// How levels become pixels.
struct TileStyle {
    double lowHz = 0;
    double highHz = 1;
    bool logarithmic = false;
    int rows = 1;
    double lowDb = -90;
    double highDb = 0;
    QList<QRgb> colours;

    bool operator==(const TileStyle&) const = default;
};

struct Tile {
    double fromSeconds = 0;
    double toSeconds = 0;
    TileStyle style;
    QImage image;
};

/// A picture of any length, made a tile at a time in the background and kept within a budget.
/// Until a tile arrives, older ones of another zoom or style stand in for it.
class TileCache : public QObject {
    Q_OBJECT

public:
    explicit TileCache(JobBoard& board, qsizetype budgetBytes = 64 << 20);

    /// Forgets everything. An empty source draws nothing.
    void reset(ColumnSource source = {}, double seconds = 0);
    /// Takes a source that differs from the last only between these times.
    void update(ColumnSource source, double fromSeconds, double toSeconds);

    /// What there is of this view, to be drawn in order. The rest is asked for.
    std::vector<Tile> tilesFor(double fromSeconds, double toSeconds, double pixels,
                               const TileStyle& style);
    /// Whether any tile that was asked for has yet to arrive.
    bool busy() const;
    qsizetype bytesHeld() const;

signals:
    void arrived();

private:
    struct Entry {
        Tile tile;
        bool stale = false;
        std::uint64_t lastUse = 0;
    };

    void startWork();
    void keep(Tile tile);

    ColumnSource m_source;
    double m_seconds = 0;
    qsizetype m_budgetBytes;
    std::vector<Entry> m_entries; ///< Oldest first.
    std::vector<Tile> m_wanted;   ///< Without images.
    std::uint64_t m_clock = 0;
    struct Worker {
        std::unique_ptr<Job> job;
        Tile making;
    };
    std::vector<Worker> m_workers;
};

} // namespace recitar
