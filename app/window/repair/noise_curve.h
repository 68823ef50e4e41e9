#pragma once

#include <QObject>

class QAction;

namespace recitar {

class Actions;
class Document;
class EnvelopePlots;
class Envelopes;
class Timeline;

/// Draws the noise floor at the cursor over the spectrum, so that a wrong estimate can be seen.
class NoiseCurve : public QObject {
public:
    NoiseCurve(Document& document, Timeline& timeline, Actions& actions, Envelopes& envelopes,
               EnvelopePlots& plots);

private:
    void draw();

    Document& m_document;
    Timeline& m_timeline;
    Envelopes& m_envelopes;
    EnvelopePlots& m_plots;
    QAction* m_shown;
};

} // namespace recitar
