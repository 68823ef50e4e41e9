#include "widgets/controls/message_bar.h"

#include "widgets/controls/panels.h"
#include "widgets/style/theme.h"

#include <QBoxLayout>
#include <QEvent>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QTimer>
#include <QToolButton>

namespace recitar {

MessageBar::MessageBar()
    : m_symbol(new QLabel), m_label(new QLabel), m_button(new QPushButton),
      m_timer(new QTimer(this))
{
    setObjectName("messages");
    resize(1000, usualHeight());
    m_label->setTextFormat(Qt::PlainText);
    m_label->setWordWrap(true);
    m_label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    m_label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* close = new QToolButton;
    close->setIcon(icon("close"));
    close->setAutoRaise(true);
    describe(close, QObject::tr("Dismiss"), QObject::tr("Dismiss this message"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 1, 4, 1);
    row->addWidget(m_symbol);
    row->addWidget(m_label, 1);
    row->addWidget(m_button);
    row->addWidget(close);
    m_button->setObjectName("accept-offer");
    describe(m_button, QObject::tr("Accept"), QObject::tr("Do what this message offers"));
    connect(m_button, &QPushButton::clicked, this, [this] {
        const auto accept = m_accept;
        setNews({});
        accept();
    });
    m_timer->setSingleShot(true);
    connect(close, &QToolButton::clicked, this, &MessageBar::dismiss);
    connect(m_timer, &QTimer::timeout, this, [this] { setNews({}); });
    hide();
}

void MessageBar::showMessage(const QString& text, bool problem)
{
    if (problem) {
        m_problems.removeAll(text);
        m_problems = m_problems.mid(std::max<qsizetype>(m_problems.size() - 2, 0)) << text;
        setNews({});
    } else {
        setNews(text);
        m_timer->start(static_cast<int>(4000 + 60 * std::min<qsizetype>(text.size(), 300)));
    }
}

void MessageBar::showOffer(const QString& text, const QString& button,
                           const std::function<void()>& accept)
{
    setNews(text);
    m_accept = accept;
    m_button->setText(button);
    m_button->setAccessibleName(button);
    refresh();
}

void MessageBar::retract(const QString& text)
{
    if (text == m_news) {
        setNews({});
    } else if (m_problems.removeAll(text) > 0) {
        refresh();
    }
}

void MessageBar::retractProblems()
{
    m_problems.clear();
    refresh();
}

void MessageBar::dismiss()
{
    m_problems.clear();
    setNews({});
}

void MessageBar::setNews(const QString& text)
{
    m_timer->stop();
    m_accept = {};
    m_news = text;
    refresh();
}

void MessageBar::refresh()
{
    m_label->setText((m_news.isEmpty() ? m_problems : m_problems + QStringList{m_news}).join('\n'));
    setAccessibleName(m_label->text());
    m_symbol->setPixmap(icon(m_problems.isEmpty() ? "information" : "warning").pixmap(18));
    m_button->setVisible(m_accept != nullptr);
    setVisible(!m_label->text().isEmpty());
    fitText();
    update();
}

void MessageBar::resizeEvent(QResizeEvent* /*event*/)
{
    fitText();
}

void MessageBar::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(
        !m_problems.isEmpty() ? QColor(240, 140, 20) : palette().color(QPalette::Highlight), 2));
    painter.setBrush(palette().base());
    painter.drawRoundedRect(rect().adjusted(1, 1, -1, -1), 5, 5);
}

int MessageBar::usualHeight() const
{
    return 2 * fontMetrics().lineSpacing() + 6;
}

void MessageBar::fitText()
{
    constexpr int mostLines = 8;
    setFixedHeight(std::clamp(layout()->totalHeightForWidth(width()), usualHeight(),
                              usualHeight() * mostLines / 2));
    if (onChanged) {
        onChanged();
    }
}

QString MessageBar::text() const
{
    return isHidden() ? QString() : m_label->text();
}

} // namespace recitar
