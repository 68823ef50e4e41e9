#pragma once

#include "analysis/envelope/formants/formants.h"
#include "app/document/job.h"

class QAction;
class QLabel;
class QPainter;
class QVBoxLayout;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Exports;
struct PlotMap;
class SettingsForms;
class ShownSubject;
class SpectrogramExport;
class SpectrogramView;
class Timeline;

/// F1 to F4 of the shown sound: drawn on the spectrogram, read at the cursor, and written as CSV.
class FormantTracks : public QObject {
public:
    FormantTracks(Document& document, Timeline& timeline, JobBoard& jobs, Actions& actions,
                  Dialogs& dialogs, SpectrogramView& spectrogram, SettingsForms& forms,
                  ShownSubject& shownSubject, Exports& exports,
                  SpectrogramExport& spectrogramExport);

    void addControls(QVBoxLayout& column);
    void showForThisDocument();

private:
    struct Found {
        FrameRange frames;
        std::vector<Formants> formants;
    };

    bool tooLong() const;
    void forget();
    void request();
    QStringList atCursor() const;
    void showCursor();
    void write();
    void paint(QPainter& painter, const PlotMap& map) const;

    Document& m_document;
    Timeline& m_timeline;
    Actions& m_actions;
    Dialogs& m_dialogs;
    SpectrogramView& m_spectrogram;
    SettingsForms& m_forms;
    ShownSubject& m_shownSubject;
    Exports& m_exports;
    QAction* m_shown = nullptr;
    QAction* m_export = nullptr;
    QLabel* m_values = nullptr;
    Found m_found;
    bool m_stale = false; ///< What was found stays in view until its successor arrives.
    Job m_job;
};

} // namespace recitar
