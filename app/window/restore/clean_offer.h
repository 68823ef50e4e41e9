#pragma once

#include "analysis/pipeline/material.h"
#include "app/document/job.h"

namespace recitar {

class Document;
class FormantTracks;
class Layout;
class Messages;
class Picture;
class PresetChoice;
class SoundChoice;

/// Offers the preset Clean recording for a new file that is no noisy record of a singer.
class CleanOffer : public QObject {
public:
    CleanOffer(Document& document, JobBoard& jobs, Messages& messages, SoundChoice& soundChoice,
               Picture& picture, PresetChoice& presets, FormantTracks& formants, Layout& layout);

private:
    void judge();
    void offer(Material material);
    void accept(Material material);

    Document& m_document;
    Messages& m_messages;
    SoundChoice& m_soundChoice;
    Picture& m_picture;
    PresetChoice& m_presets;
    FormantTracks& m_formants;
    Layout& m_layout;
    bool m_isNew = false; ///< It came without a track, and has not been judged.
    QString m_offer;
    Job m_job;
};

} // namespace recitar
