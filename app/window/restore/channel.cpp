#include "app/window/restore/channel.h"

#include "app/document/document.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/panels.h"
#include "widgets/style/units.h"

#include <QMenu>
#include <QStatusBar>
#include <QToolButton>

namespace recitar {

Channel::Channel(QStatusBar& statusBar, Document& document, Actions& actions, Messages& messages)
    : m_document(document), m_messages(messages),
      m_menu(actions.addSubmenu(Place::RestoreSource, tr("C&hannel"))), m_button(new QToolButton)
{
    m_menu->setToolTipsVisible(true);
    m_menu->setEnabled(false);
    m_button->setObjectName("channel");
    m_button->setAutoRaise(true);
    m_button->setPopupMode(QToolButton::InstantPopup);
    m_button->setMenu(m_menu);
    statusBar.addPermanentWidget(m_button);
    m_button->hide();
    connect(&m_document, &Document::opened, this, &Channel::listChoices);
    connect(&m_document, &Document::opened, this, &Channel::announce);
    connect(&m_document, &Document::changed, this, &Channel::showChoice);
    // A file that cannot be read again leaves the old choice in force.
    connect(m_menu, &QMenu::aboutToShow, this, &Channel::showChoice);
}

const SourceInfo& Channel::info() const
{
    return m_document.info();
}

void Channel::addChoice(const QString& word, const QString& text, const QString& tip)
{
    QAction* action = m_menu->addAction(text, this, [this, word] {
        m_document.changeSetting(tr("Channel: %1").arg(word == "auto" ? tr("automatic") : word),
                                 channelSetting, word.toStdString());
    });
    action->setObjectName("channel-" + word);
    action->setData(word);
    action->setToolTip(tip);
    action->setCheckable(true);
    m_choices.addAction(action);
}

void Channel::listChoices()
{
    const int channels = info().channels;
    m_menu->clear();
    m_menu->setEnabled(channels > 1);
    m_button->setVisible(channels > 1);
    addChoice("auto", tr("&Automatic"), tr("Wherever the music stands out most"));
    addChoice("sum", tr("&Sum"), tr("For lateral-cut discs, which most are"));
    addChoice("difference", tr("&Difference"), tr("For vertical-cut discs and cylinders"));
    addChoice("left", tr("&Left"), tr("The first channel alone"));
    addChoice("right", tr("&Right"), tr("The second channel alone"));
    for (int channel = 3; channel <= channels; ++channel) {
        addChoice(QString::number(channel), tr("Channel %1").arg(channel),
                  tr("This channel alone"));
    }
}

void Channel::announce()
{
    if (info().unusualChannel) {
        m_messages.tell(tr("The music is in %1, which is used. Restore > Channel chooses another.")
                            .arg(toQString(info().channelUsed)));
    } else if (info().channels > 1) {
        m_messages.tell(tr("The file is made mono: %1 is used. Restore > Channel chooses another.")
                            .arg(toQString(info().channelUsed)));
    }
}

void Channel::showChoice()
{
    if (!m_document.isOpen()) {
        return;
    }
    QString word = toQString(m_document.settings().text(channelSetting));
    word = word == "1" ? "left" : word == "2" ? "right" : word;
    for (QAction* action : m_choices.actions()) {
        action->setChecked(action->data() == word);
    }
    const QString used = toQString(info().channelUsed);
    const QString name =
        QString(used).remove("the ").remove(" of channels").remove(" channel").remove("channel ");
    // The spaces make room for the menu's arrow.
    m_button->setText((word == "auto" ? tr("Channel: %1 (auto)") : tr("Channel: %1")).arg(name) +
                      "  ");
    describe(m_button, tr("Channel"), tr("Recitar uses %1. Click to choose another").arg(used));
}

} // namespace recitar
