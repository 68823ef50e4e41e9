#pragma once

#include "app/document/study.h"
#include "app/window/view/late_layer.h"

#include <map>

class QAction;
class QVBoxLayout;

namespace recitar {

class Actions;
class Document;
class Envelopes;
class Picture;
class ShownSubject;
class SpectrogramView;
class Timeline;

/// The ridges of each ticked estimator over the spectrogram. Each has a job of its own.
class Ridges : public QObject {
public:
    Ridges(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
           SpectrogramView& spectrogram, Picture& picture, ShownSubject& shownSubject,
           Envelopes& envelopes);

    void addControls(QVBoxLayout& column);

private:
    struct Found {
        CrestStore store;
        std::shared_ptr<const std::vector<Ridge>> ridges;
    };

    struct Row {
        explicit Row(JobBoard& board) : job(board) {}

        void forget(Interval seconds);

        Found found;
        Range done; ///< The stretches that the ridges are up to date over.
        Job job;
    };

    bool tooLong() const;
    void list();
    void request();
    void publish();

    Document& m_document;
    Timeline& m_timeline;
    JobBoard& m_jobs;
    SpectrogramView& m_spectrogram;
    Picture& m_picture;
    ShownSubject& m_shownSubject;
    Envelopes& m_envelopes;
    LateLayer m_layer;
    QAction* m_shown = nullptr;
    std::map<const Estimator*, Row> m_rows;
};

} // namespace recitar
