#include "app/window/study/spectrogram_export.h"

#include "analysis/io/text/csv_number.h"
#include "app/document/sounds.h"
#include "app/window/study/plot_exports.h"
#include "app/window/view/picture.h"
#include "app/window/view/sound_choice.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"
#include "widgets/views/voicing_lane.h"

namespace recitar {
namespace {

/// A longer view has wider columns, as the picture has, so that the file stays within reason.
constexpr double mostColumns = 2000;

PlotNumbers levelsOf(const LazyAudio& sound, double windowSeconds, Interval seconds, Interval hz)
{
    return [=](const Progress& progress) {
        const double step = std::max(windowSeconds / 4, seconds.length() / mostColumns);
        const ColumnRequest request{seconds.from, step,
                                    static_cast<int>(seconds.length() / step) + 1, hz.to};
        std::string text = "time_s,frequency_hz,level_db\n";
        const std::vector<Spectrum> columns =
            sound ? spectraOf(sound, windowSeconds)(request, progress) : std::vector<Spectrum>();
        for (std::size_t i = 0; i < columns.size(); ++i) {
            for (std::size_t k = 0; k < columns[i].levelDb.size(); ++k) {
                if (const double at = static_cast<double>(k) * columns[i].stepHz; hz.contains(at)) {
                    appendField(text, seconds.from + static_cast<double>(i) * step, 6, ',');
                    appendField(text, at, 2, ',');
                    appendField(text, columns[i].levelDb[k], 2, '\n');
                }
            }
        }
        return text;
    };
}

} // namespace

SpectrogramExport::SpectrogramExport(Document& document, Sounds& sounds, Timeline& timeline,
                                     SpectrogramView& spectrogram, SoundChoice& soundChoice,
                                     Picture& picture, PlotExports& plotExports)
{
    const auto legend = [this, &document] {
        std::vector<LegendEntry> all =
            pitchLegend(std::ranges::any_of(document.track(), &PitchFrame::manual));
        for (const Legend& more : m_legends) {
            std::ranges::copy(more(), std::back_inserter(all));
        }
        return all;
    };
    plotExports.add({.id = "export-view",
                     .text = QObject::tr("Spectro&gram…"),
                     .figure = {.plot = &spectrogram,
                                .xTitle = QObject::tr("Time (min:s)"),
                                .yTitle = QObject::tr("Frequency (Hz)"),
                                .legend = legend},
                     .numbers =
                         [&] {
                             return levelsOf(sounds.sound(soundChoice.shown()),
                                             picture.windowSeconds(), timeline.visible(),
                                             spectrogram.frequencies());
                         },
                     .makeBelow =
                         [&] {
                             auto lane = std::make_unique<VoicingLane>(timeline);
                             lane->setTrack(document.sharedTrack());
                             lane->setInFigure();
                             return lane;
                         }});
}

} // namespace recitar
