#include "app/window/shell/manual.h"

#include "widgets/controls/panels.h"

#include <QDesktopServices>
#include <QDialog>
#include <QDir>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>
#include <QScrollBar>
#include <QShortcut>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace recitar {
namespace {

QString sourceOf(const QString& page)
{
    QFile file(":/docs/" + page);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// What a link calls a heading: "Text as people save it" is text-as-people-save-it.
QString anchorOf(const QString& heading)
{
    static const QRegularExpression punctuation(R"([^\w -])");
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

class Manual : public QDialog {
public:
    explicit Manual(QWidget& window) : QDialog(&window)
    {
        setObjectName("manual-dialog");
        setWindowTitle(tr("Manual"));
        listPages();
        m_text->setObjectName("manual-text");
        m_text->setOpenLinks(false);
        m_text->document()->setDocumentMargin(16);
        describe(m_text, tr("Page"), {});
        m_text->setToolTip({});
        m_search->setObjectName("manual-search");
        m_search->setPlaceholderText(tr("Search"));
        describe(m_search, tr("Search"), tr("Return finds the next place, on any page (Ctrl+F)"));
        auto* grid = new QGridLayout(this);
        grid->addWidget(m_search, 0, 0);
        grid->addWidget(m_pages, 1, 0);
        grid->addWidget(m_notice, 2, 0);
        grid->addWidget(m_text, 0, 1, 3, 1);
        grid->setColumnStretch(1, 1);
        connect(m_text, &QTextBrowser::anchorClicked, this, &Manual::follow);
        connect(m_search, &QLineEdit::returnPressed, this, &Manual::findNext);
        connect(new QShortcut(QKeySequence::Find, this), &QShortcut::activated, this, [this] {
            m_search->setFocus();
            m_search->selectAll();
        });
        resize(QSize(1080, 720).boundedTo(window.screen()->availableSize() * 0.9));
    }

    void turnTo(const QString& page)
    {
        if (m_names.contains(page)) {
            m_pages->setCurrentRow(static_cast<int>(m_names.indexOf(page)));
        }
    }

private:
    void listPages()
    {
        // What a restorer needs comes first, and any other page after it.
        m_names = QStringList{"walkthrough.md", "albums.md",    "repair.md", "voice.md",
                              "finish.md",      "window.md",    "miller.md", "estimators.md",
                              "formants.md",    "transform.md", "cli.md",    "formats.md"} +
                  QDir(":/docs").entryList({"*.md"});
        m_names.removeDuplicates();
        for (const QString& name : m_names) {
            m_pages->addItem(sourceOf(name).section('\n', 0, 0).remove('#').trimmed());
        }
        m_pages->setObjectName("manual-pages");
        m_pages->setSpacing(2);
        m_pages->setFixedWidth(m_pages->sizeHintForColumn(0) + 16);
        describe(m_pages, tr("Pages"), tr("The pages of the manual"));
        connect(m_pages, &QListWidget::currentRowChanged, this,
                [this](int row) { load(m_names.value(row)); });
    }

    void load(const QString& page)
    {
        m_text->setMarkdown(sourceOf(page));
        for (QTextBlock block = m_text->document()->begin(); block.isValid();
             block = block.next()) {
            dress(block);
        }
        for (QTextFrame* frame : m_text->document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                QTextTableFormat format = table->format();
                format.setBorderCollapse(true);
                format.setBorder(1);
                format.setBorderBrush(palette().color(QPalette::Disabled, QPalette::Text));
                format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
                format.setCellPadding(4);
                format.setTopMargin(8);
                format.setBottomMargin(8);
                table->setFormat(format);
            }
        }
        m_text->moveCursor(QTextCursor::Start);
    }

    /// Qt sets headings tight, and pictures at their full size.
    void dress(const QTextBlock& block)
    {
        QTextCursor cursor(block);
        if (QTextBlockFormat format = block.blockFormat(); format.headingLevel() > 0) {
            format.setTopMargin(18);
            format.setBottomMargin(6);
            cursor.setBlockFormat(format);
        }
        cursor.movePosition(QTextCursor::NextCharacter, QTextCursor::KeepAnchor);
        if (QTextImageFormat format = cursor.charFormat().toImageFormat();
            block.length() > 1 && format.isValid()) {
            const int room = width() - m_pages->width() - 100;
            const QImage whole(":/docs/" + format.name());
            m_text->document()->addResource(
                QTextDocument::ImageResource, format.name(),
                whole.width() > room ? whole.scaledToWidth(room, Qt::SmoothTransformation) : whole);
            m_text->document()->markContentsDirty(block.position(), block.length());
        }
    }

    void follow(const QUrl& link)
    {
        m_notice->clear();
        if (!link.isRelative()) {
            QDesktopServices::openUrl(link);
            return;
        }
        if (!link.path().isEmpty() && !m_names.contains(link.path())) {
            m_notice->setText(tr("%1 comes with Recitar's source.").arg(link.fileName()));
            return;
        }
        turnTo(link.path());
        for (QTextBlock block = m_text->document()->begin(); block.isValid();
             block = block.next()) {
            if (block.blockFormat().headingLevel() > 0 &&
                anchorOf(block.text()) == link.fragment()) {
                m_text->setTextCursor(QTextCursor(block));
                QScrollBar* bar = m_text->verticalScrollBar();
                bar->setValue(bar->value() + m_text->cursorRect().top() - 8);
            }
        }
    }

    void findNext()
    {
        const QString words = m_search->text().trimmed();
        m_notice->clear();
        if (words.isEmpty() || m_text->find(words)) {
            return;
        }
        for (qsizetype step = 1, from = m_pages->currentRow(); step <= m_names.size(); ++step) {
            const QString& page = m_names[(from + step) % m_names.size()];
            QTextDocument other;
            other.setMarkdown(sourceOf(page));
            if (!other.find(words).isNull()) {
                turnTo(page);
                m_text->moveCursor(QTextCursor::Start);
                m_text->find(words);
                return;
            }
        }
        m_notice->setText(tr("No page has that."));
    }

    QStringList m_names;
    QLineEdit* m_search = new QLineEdit;
    QListWidget* m_pages = new QListWidget;
    QLabel* m_notice = noteLabel({});
    QTextBrowser* m_text = new QTextBrowser;
};

} // namespace

void showManual(QWidget& window, const QString& page)
{
    auto* manual = static_cast<Manual*>(window.findChild<QDialog*>("manual-dialog"));
    manual = manual != nullptr ? manual : new Manual(window);
    manual->turnTo(page);
    manual->show();
    manual->raise();
    manual->activateWindow();
}

} // namespace recitar
