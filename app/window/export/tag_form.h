#pragma once

#include "analysis/pipeline/album/album.h"

#include <QWidget>

class QComboBox;
class QLineEdit;

namespace recitar {

/// The common tags of one side, or of all the sides of an album.
class TagForm : public QWidget {
    Q_OBJECT

public:
    /// It changes `album`. The side at `place` is open, and `ofSource` are its audio's own tags.
    TagForm(Album& album, bool isAlbum, std::size_t place, TagEdits ofSource);

    /// Shows those of one side, or with none those that all share.
    void choose(std::optional<std::size_t> side);

signals:
    void edited();

private:
    std::optional<std::size_t> chosen() const;
    /// What a side has without an edit of its own.
    std::string inherited(std::size_t side, const std::string& name) const;
    void showTags();
    void take(const std::string& name, const QString& text);

    Album& m_album;
    bool m_isAlbum;
    std::size_t m_place;
    TagEdits m_ofSource;
    QComboBox* m_whose;
    std::map<std::string, QLineEdit*> m_lines;
};

} // namespace recitar
