#include "app/document/open_album.h"

#include "app/document/document.h"

#include <QUndoStack>

namespace recitar {

OpenAlbum::OpenAlbum(Document& document) : m_document(document)
{
    m_album.sides.resize(1);
}

Album OpenAlbum::value(const std::optional<ProjectView>& view) const
{
    if (!m_document.isOpen()) {
        return {};
    }
    const Settings& now = m_document.settings();
    std::vector<Setting> changed = sharedInAlbum();
    std::erase_if(changed, [&](const Setting& setting) {
        return !m_shares || !differIn({&setting, 1}, m_base, now);
    });
    Album album = m_album;
    for (AlbumSide& other : album.sides) {
        other.side = other.side.with(withValuesOf(now, changed, other.side.settings));
    }
    static_cast<SavedSide&>(album.sides.at(m_place)) = {m_document.side(), view};
    return album;
}

void OpenAlbum::open(Album album, std::size_t place, bool modified)
{
    m_base = album.sides.at(place).side.settings;
    m_album = std::move(album);
    m_place = place;
    m_isOpen = true;
    m_modified = modified;
    ++m_revision;
}

void OpenAlbum::close()
{
    open({std::vector<AlbumSide>(1)}, 0, false);
    m_isOpen = false;
    m_shares = true;
}

void OpenAlbum::change(const Change& change)
{
    Album album = value();
    const ResultKey id = album.sides.at(m_place).id;
    change(album);
    const auto place = static_cast<std::size_t>(std::ranges::find(album.sides, id, &AlbumSide::id) -
                                                album.sides.begin());
    open(std::move(album), place, true);
    emit changed();
}

void OpenAlbum::setSharesChanges(bool shares)
{
    open(value(), m_place, isModified());
    m_shares = shares;
    emit changed();
}

bool OpenAlbum::isModified() const
{
    return m_modified || m_document.isModified();
}

int OpenAlbum::revision() const
{
    return m_revision + m_document.revision();
}

void OpenAlbum::saved(int revision)
{
    m_modified = false;
    QUndoStack& stack = m_document.undoStack();
    revision == this->revision() ? stack.setClean() : stack.resetClean();
    emit changed();
}

} // namespace recitar
