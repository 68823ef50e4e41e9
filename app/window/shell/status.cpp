#include "app/window/shell/status.h"

#include "app/document/document.h"
#include "app/window/shell/messages.h"
#include "widgets/controls/message_bar.h"
#include "widgets/controls/panels.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QStatusBar>
#include <QToolButton>

namespace recitar {
namespace {

/// Work shorter than this is not worth a flicker.
constexpr int pollMs = 150;

} // namespace

Status::Status(QStatusBar& statusBar, Document& document, JobBoard& jobs, Messages& messages,
               MessageBar& notices)
    : m_document(document), m_jobs(jobs), m_messages(messages), m_hint(noteLabel({})),
      m_progress(new QProgressBar), m_cancel(new QToolButton)
{
    statusBar.setSizeGripEnabled(false);
    m_hint->setWordWrap(false);
    m_hint->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_progress->setRange(0, 100);
    m_progress->setFixedWidth(180);
    m_progress->setAccessibleName(tr("Progress"));
    m_cancel->setObjectName("cancel");
    m_cancel->setText(tr("Cancel"));
    describe(m_cancel, tr("Cancel"), tr("Stop this work"));
    // One place for both, since the bar hides only its own widgets for a menu's tip.
    auto* place = new QWidget;
    auto* row = new QHBoxLayout(place);
    row->setContentsMargins({});
    row->addWidget(m_hint);
    row->addWidget(&notices);
    statusBar.addWidget(place, 1);
    statusBar.addPermanentWidget(m_progress);
    statusBar.addPermanentWidget(m_cancel);
    notices.onChanged = [this, &statusBar, &notices] {
        constexpr int margins = 5;
        m_hint->setVisible(notices.isHidden());
        statusBar.setFixedHeight((notices.isHidden() ? notices.usualHeight() : notices.height()) +
                                 margins);
    };
    notices.onChanged();
    connect(this, &QObject::destroyed, &notices, [&notices] { notices.onChanged = {}; });
    showProgress();

    connect(&messages, &Messages::hinted, m_hint, &QLabel::setText);
    connect(&m_timer, &QTimer::timeout, this, &Status::showProgress);
    connect(&jobs, &JobBoard::changed, this, [this] {
        if (m_jobs.foremost() != nullptr && !m_timer.isActive()) {
            m_timer.start(pollMs);
        }
    });
    connect(m_cancel, &QToolButton::clicked, this, [this] {
        if (Job* job = m_jobs.foremost()) {
            const bool analysing = m_document.analysing();
            job->cancel();
            if (analysing && !m_document.analysing() && !m_document.analysis()) {
                m_messages.tell(tr("The analysis was stopped. F5 takes it up again."));
            }
        }
        showProgress();
    });
}

void Status::showProgress()
{
    const Job* job = m_jobs.foremost();
    m_progress->setVisible(job != nullptr);
    m_cancel->setVisible(job != nullptr);
    if (job != nullptr) {
        m_progress->setFormat(job->label() + "  %p%");
        m_progress->setValue(qRound(100 * job->fraction()));
    } else {
        m_timer.stop();
    }
}

} // namespace recitar
