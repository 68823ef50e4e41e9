#include "app/document/job.h"

#include "analysis/base/error.h"
#include "analysis/io/text/typed_path.h"

#include <QCoreApplication>
#include <QThreadPool>

#include <deque>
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

/// Work goes to the pool, and results come back, under locks of the standard library's, because
/// ThreadSanitizer cannot see those of Qt.
void runAside(std::function<void()> work)
{
    static std::mutex mutex;
    static std::deque<std::function<void()>> waiting;
    const std::scoped_lock lock(mutex);
    waiting.push_back(std::move(work));
    QThreadPool::globalInstance()->start([] {
        std::unique_lock taking(mutex);
        const std::function<void()> next = std::move(waiting.front());
        waiting.pop_front();
        taking.unlock();
        next();
    });
}

} // namespace

/// What a worker and its Job share. The worker may outlive the Job.
struct Job::Ticket {
    std::stop_source stop;
    std::atomic<double> fraction = 0;
    std::mutex mutex; ///< Guards those below.
    Job* receiver = nullptr;
    bool ended = false;
    std::function<void()> done; ///< Empty if the work threw.
    QString failure;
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
    runAside([ticket = m_ticket, task = std::move(task)] {
        std::function<void()> done;
        const QString failure = failureOf([&] {
            done = task(Progress(ticket->stop.get_token(),
                                 [&](double fraction) { ticket->fraction = fraction; }));
        });
        const std::scoped_lock lock(ticket->mutex);
        if (ticket->receiver != nullptr) {
            ticket->ended = true;
            ticket->done = std::move(done);
            ticket->failure = failure;
            QCoreApplication::postEvent(ticket->receiver, new QEvent(QEvent::User));
        }
    });
    emit m_board.changed();
}

void Job::customEvent(QEvent* /*event*/)
{
    // The event may be from work that has been replaced since.
    if (!m_ticket) {
        return;
    }
    std::unique_lock lock(m_ticket->mutex);
    if (!m_ticket->ended) {
        return;
    }
    const std::function<void()> done = std::move(m_ticket->done);
    const QString failure = m_ticket->failure;
    lock.unlock();
    release();
    noteOutcome(failure);
    launchWaiting();
    // `done` may destroy this job.
    JobBoard& board = m_board;
    const QString told = done ? failureOf(done) : failure;
    if (!done) {
        emit abandoned();
    }
    if (!told.isEmpty()) {
        emit board.failed(told);
    }
    emit board.changed();
}

} // namespace recitar
