#include "app/window/files/welcome.h"

#include "app/document/document.h"
#include "app/window/files/files.h"
#include "app/window/files/paths.h"
#include "app/window/view/views.h"
#include "widgets/controls/panels.h"
#include "widgets/style/theme.h"
#include "widgets/style/units.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace recitar {
namespace {

QPushButton* buttonTo(QAction& action, const QString& text)
{
    auto* button = new QPushButton(text);
    button->setMinimumSize(250, 34);
    describe(button, text, action.statusTip());
    QObject::connect(button, &QPushButton::clicked, &action, &QAction::trigger);
    return button;
}

} // namespace

Welcome::Welcome(Document& document, Views& views, Files& files)
    : m_views(views), m_files(files), m_page(new QWidget)
{
    m_page->setObjectName("welcome");
    auto* column = new QVBoxLayout(m_page);
    const auto centred = [column](QWidget* widget) {
        column->addWidget(widget, 0, Qt::AlignHCenter);
    };
    const auto note = [&](const QString& text) {
        QLabel* label = noteLabel(text);
        label->setWordWrap(false);
        centred(label);
    };
    column->addStretch(3);
    auto* emblem = new QPushButton(icon("record"), {});
    emblem->setIconSize({84, 84});
    emblem->setFlat(true);
    emblem->setFocusPolicy(Qt::NoFocus);
    emblem->setAttribute(Qt::WA_TransparentForMouseEvents);
    describe(emblem, "Recitar", "Recitar");
    centred(emblem);
    QLabel* title = headingLabel("Recitar");
    QFont large = title->font();
    large.setPointSizeF(large.pointSizeF() * 2.6);
    title->setFont(large);
    centred(title);
    note(tr("Recovers a singer from an old, noisy record"));
    column->addSpacing(22);
    centred(buttonTo(files.openAction(), tr("Open a recording…")));
    centred(buttonTo(files.addAction(), tr("Add sides to a new album…")));
    centred(buttonTo(files.exampleAction(), tr("Open the example")));
    note(tr("or drop files here"));

    const QStringList recent = recentFiles().mid(0, 5);
    if (!recent.isEmpty()) {
        column->addSpacing(22);
        centred(headingLabel(tr("Recent")));
    }
    for (const QString& name : recent) {
        auto* button = new QPushButton(withoutMnemonics(fromPath(toPath(name).filename())));
        button->setFlat(true);
        button->setMaximumWidth(500);
        button->setCursor(Qt::PointingHandCursor);
        describe(button, name, name);
        connect(button, &QPushButton::clicked, this, [this, name] { m_files.open(toPath(name)); });
        centred(button);
    }
    column->addStretch(4);

    views.addPage(m_page);
    views.editor().hide();
    connect(&document, &Document::opened, this, [this] {
        m_page->hide();
        m_views.editor().show();
        m_views.editor().setFocus();
    });
}

} // namespace recitar
