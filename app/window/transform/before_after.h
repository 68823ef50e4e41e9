#pragma once

#include "app/document/job.h"

namespace recitar {

class Document;
class EnvelopePlots;
class Sounds;
class Timeline;

/// While a transformation is on, the spectrum has the envelope at the cursor before and after it.
class BeforeAfter : public QObject {
public:
    BeforeAfter(Document& document, Sounds& sounds, Timeline& timeline, JobBoard& jobs,
                EnvelopePlots& plots);

private:
    void measure();

    Document& m_document;
    Sounds& m_sounds;
    Timeline& m_timeline;
    EnvelopePlots& m_plots;
    Job m_job;
};

} // namespace recitar
