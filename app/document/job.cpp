#include "app/document/job.h"

#include "analysis/base/error.h"
#include "analysis/io/text/typed_path.h"

#include <QThreadPool>

#include <mutex>

namespace recitar {

namespace {

/// Runs `work`, and returns what the user should be told if it throws.
QString failureOf(const std::function<void()>& work)
try {
    work();
    return {};
} catch (const Cancelled&) {
    return {};
} catch (const std::bad_alloc&) {
    return Job::tr("There is not enough memory for this.");
} catch (const std::exception& error) {
    return QString::fromStdString(escapedName(error.what()));
}

} // namespace

/// What a worker and its Job share. The worker may outlive the Job.
struct Job::Ticket {
    std::stop_source stop;
    std::atomic<double> fraction = 0;
    std::mutex mutex;
    Job* receiver = nullptr;
};

JobBoard::JobBoard()
{
    // A short job must never wait for a thread behind long ones.
    QThreadPool* pool = QThreadPool::globalInstance();
    pool->setMaxThreadCount(std::max(pool->maxThreadCount(), 48));
}

Job* JobBoard::foremost() const
{
    const auto found = std::find_if(m_running.rbegin(), m_running.rend(),
                                    [](const Job* job) { return !job->label().isEmpty(); });
    return found != m_running.rend() ? *found : nullptr;
}

Job::Job(JobBoard& board, QString label) : m_board(board), m_label(std::move(label)) {}

Job::~Job()
{
    release();
    noteOutcome({});
}

void Job::noteOutcome(const QString& failure)
{
    if (const QString earlier = std::exchange(m_failure, failure);
        !earlier.isEmpty() && earlier != failure) {
        emit m_board.recovered(earlier);
    }
}

void Job::cancel()
{
    m_waiting = {};
    if (running()) {
        release();
        emit m_board.changed();
        emit abandoned();
    }
}

double Job::fraction() const
{
    return m_ticket ? m_ticket->fraction.load() : 0;
}

void Job::release()
{
    if (const auto ticket = std::exchange(m_ticket, nullptr)) {
        ticket->stop.request_stop();
        const std::scoped_lock lock(ticket->mutex);
        ticket->receiver = nullptr;
        std::erase(m_board.m_running, this);
    }
}

void Job::launchWaiting()
{
    if (m_waiting && !running()) {
        launch(std::exchange(m_waiting, {}));
    }
}

void Job::launch(Task task)
{
    release();
    m_waiting = {};
    m_ticket = std::make_shared<Ticket>();
    m_ticket->receiver = this;
    m_board.m_running.push_back(this);
    QThreadPool::globalInstance()->start([ticket = m_ticket, task = std::move(task)] {
        std::function<void()> done;
        const QString failure = failureOf([&] {
            done = task(Progress(ticket->stop.get_token(),
                                 [&](double fraction) { ticket->fraction = fraction; }));
        });
        const std::scoped_lock lock(ticket->mutex);
        Job* job = ticket->receiver;
        if (job == nullptr) {
            return;
        }
        const auto deliver = [job, ticket, done = std::move(done), failure] {
            if (job->m_ticket != ticket) {
                return;
            }
            job->release();
            job->noteOutcome(failure);
            job->launchWaiting();
            JobBoard& board = job->m_board;
            const QString told = done ? failureOf(done) : failure;
            if (!done) {
                emit job->abandoned();
            }
            if (!told.isEmpty()) {
                emit board.failed(told);
            }
            emit board.changed();
        };
        QMetaObject::invokeMethod(job, deliver, Qt::QueuedConnection);
    });
    emit m_board.changed();
}

} // namespace recitar
