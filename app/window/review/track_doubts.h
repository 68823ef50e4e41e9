#pragma once

#include "app/document/job.h"

namespace recitar {

class Aim;
class Document;
class Review;
class TrackEditor;

/// Keeps Review supplied with the spans in which the track is probably wrong.
class TrackDoubts : public QObject {
public:
    TrackDoubts(Document& document, JobBoard& jobs, TrackEditor& trackEditor, Review& review,
                Aim& aim);

private:
    void update();

    Document& m_document;
    TrackEditor& m_trackEditor;
    Review& m_review;
    Aim& m_aim;
    std::shared_ptr<const std::vector<float>>
        m_powers; ///< Of the audio's frames; null until known.
    Job m_job;
};

} // namespace recitar
