#pragma once

#include "analysis/pitch/cepstral.h"
#include "widgets/plot/drawing.h"

#include <QObject>

class QAction;

namespace recitar {

class Actions;
class Corrections;
class Document;
class SpectrogramExport;
class SpectrogramView;

/// While Miller's tracker is in use, the spectrogram shows how its track came about: the raw
/// estimates, what each pass made of them, and what a person changed (his figures 9 to 17).
class PitchPasses : public QObject {
public:
    PitchPasses(Document& document, Actions& actions, SpectrogramView& spectrogram,
                Corrections& corrections, SpectrogramExport& spectrogramExport);

private:
    void follow();
    std::vector<LegendEntry> legend() const;
    void paint(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    SpectrogramView& m_spectrogram;
    Corrections& m_corrections;
    QAction* m_shown = nullptr;
    std::vector<StagedFrame> m_stages; ///< Empty while they do not show.
};

} // namespace recitar
