#include "app/window/export/tag_form.h"

#include "app/window/export/source_text.h"
#include "widgets/controls/panels.h"
#include "widgets/style/units.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace recitar {

TagForm::TagForm(Album& album, bool isAlbum, std::size_t place, TagEdits ofSource)
    : m_album(album), m_isAlbum(isAlbum), m_place(place), m_ofSource(std::move(ofSource)),
      m_whose(new QComboBox)
{
    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    form->setVerticalSpacing(3);
    m_whose->setObjectName("tags-of");
    describe(m_whose, tr("Tags of"),
             tr("A tag of all the sides holds for each that has none of its own"));
    m_whose->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_whose->addItem(tr("All sides"));
    for (const AlbumSide& side : album.sides) {
        m_whose->addItem(QString::number(m_whose->count()) + ' ' + toQString(side.title()));
    }
    form->addRow(tr("&Tags of"), m_whose);
    form->setRowVisible(m_whose, isAlbum);
    for (const std::string_view each : tagNames()) {
        const std::string name(each);
        QLineEdit* line = m_lines[name] = new QLineEdit;
        line->setObjectName("tag-" + toQString(name));
        describe(line, tagLabel(name), tr("Written into the file, and saved with your work"));
        form->addRow(tagLabel(name), line);
        connect(line, &QLineEdit::textEdited, this,
                [this, name](const QString& text) { take(name, text); });
    }
    connect(m_whose, &QComboBox::currentIndexChanged, this, &TagForm::showTags);
    choose(place);
}

void TagForm::choose(std::optional<std::size_t> side)
{
    m_whose->setCurrentIndex(side ? static_cast<int>(*side) + 1 : 0);
}

std::optional<std::size_t> TagForm::chosen() const
{
    return m_whose->currentIndex() > 0 ? std::optional<std::size_t>(m_whose->currentIndex() - 1)
                                       : std::nullopt;
}

std::string TagForm::inherited(std::size_t side, const std::string& name) const
{
    const bool readsOpenAudio =
        m_album.sides[side].side.audioPath == m_album.sides[m_place].side.audioPath;
    return m_isAlbum && name == "track"                  ? std::to_string(side + 1)
           : m_album.tags.contains(name)                 ? m_album.tags.at(name)
           : readsOpenAudio && m_ofSource.contains(name) ? m_ofSource.at(name)
                                                         : "";
}

void TagForm::showTags()
{
    const std::optional<std::size_t> side = chosen();
    const TagEdits& own = side ? m_album.sides[*side].side.tags : m_album.tags;
    for (const auto& [name, line] : m_lines) {
        line->setText(toQString(own.contains(name) ? own.at(name)
                                : side             ? inherited(*side, name)
                                                   : ""));
        line->setCursorPosition(0);
        line->setEnabled(side || (name != "title" && name != "track"));
        const auto differing =
            std::ranges::count_if(m_album.sides, [&name = name](const AlbumSide& each) {
                return each.side.tags.contains(name);
            });
        line->setPlaceholderText(
            !side && differing > 0 ? tr("Sides with their own: %1").arg(differing) : QString());
    }
}

void TagForm::take(const std::string& name, const QString& text)
{
    const std::optional<std::size_t> side = chosen();
    TagEdits& own = side ? m_album.sides[*side].side.tags : m_album.tags;
    own[name] = text.trimmed().toStdString();
    if (own[name] == (side ? inherited(*side, name) : "")) {
        own.erase(name);
    }
    emit edited();
}

} // namespace recitar
