#pragma once

#include "analysis/restore/miller/cue.h"
#include "widgets/plot/plot_map.h"

#include <QObject>

class QDoubleSpinBox;
class QLabel;
class QPainter;
class QToolButton;
class QVBoxLayout;

namespace recitar {

class Document;
class Messages;
class SpectrogramView;
class Timeline;

/// The fades that a person gives a phrase of Miller's vocoder: set in a panel, and drawn as ramps
/// at the foot of the spectrogram.
class PhraseFades : public QObject {
public:
    PhraseFades(Document& document, Timeline& timeline, Messages& messages,
                SpectrogramView& spectrogram);

    void addControls(QVBoxLayout& column);

private:
    bool applies() const;
    /// Those of the selection, or of the phrase at the cursor.
    miller::PhraseFade chosen() const;
    std::vector<miller::PhraseFade> others() const;
    QDoubleSpinBox* makeBox(const QString& id, const QString& name,
                            double miller::PhraseFade::* which);
    void showChosen();
    void paint(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Timeline& m_timeline;
    Messages& m_messages;
    QWidget* m_controls = nullptr;
    QLabel* m_heading = nullptr;
    QDoubleSpinBox* m_in = nullptr;
    QDoubleSpinBox* m_out = nullptr;
    QToolButton* m_usual = nullptr;
};

} // namespace recitar
