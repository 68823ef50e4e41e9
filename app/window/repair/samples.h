#pragma once

#include "app/document/job.h"

class QAction;

namespace recitar {

class Actions;
class Document;
class SampleView;
class Timeline;

/// Keeps the waveform above the spectrogram supplied with the visible span and its repairs.
class Samples : public QObject {
public:
    Samples(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
            SampleView& view);
    ~Samples() override;

    /// Each arrangement remembers whether it shows the waveform. At first, Analyse does not.
    void setAnalysing(bool analysing);

private:
    void update();

    Document& m_document;
    Timeline& m_timeline;
    SampleView& m_view;
    QAction* m_shown = nullptr;
    QString m_key; ///< Under which that is remembered.
    Job m_job;
};

} // namespace recitar
