#pragma once

#include "analysis/pipeline/album/album.h"

#include <QObject>

namespace recitar {

class Document;

/// The album that the document is one side of, if there is one. That side lives in the document,
/// and the others here.
class OpenAlbum : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(Album&)>;

    explicit OpenAlbum(Document& document);

    bool isOpen() const { return m_isOpen; }
    /// That of the document's side.
    std::size_t place() const { return m_place; }
    /// As it is now. Without an album, the document is the only side.
    Album value(const std::optional<ProjectView>& view = {}) const;

    /// Takes the place of the last, just before the document opens the side at `place`.
    void open(Album album, std::size_t place, bool modified);
    /// Just before the document opens anything else.
    void close();
    /// For a change that keeps the document's side, and changes nothing in that but its record of
    /// export. Without an album, it makes one.
    void change(const Change& change);

    /// Whether a change of the document's shared settings is one of all the sides. Undoing it gives
    /// each side its own value back.
    bool sharesChanges() const { return m_shares; }
    void setSharesChanges(bool shares);

    /// These two count the document's changes as well.
    bool isModified() const;
    int revision() const;
    /// After a save of that revision.
    void saved(int revision);

signals:
    /// Not for a change of the document alone.
    void changed();

private:
    Document& m_document;
    Album m_album;
    bool m_isOpen = false;
    std::size_t m_place = 0;
    Settings m_base; ///< The document's, when the other sides last took its changes.
    bool m_shares = true;
    bool m_modified = false;
    int m_revision = 0;
};

} // namespace recitar
