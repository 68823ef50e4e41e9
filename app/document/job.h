#pragma once

#include "analysis/base/progress.h"

#include <QObject>

#include <memory>

namespace recitar {

class Job;

/// Knows which jobs run, so that the window can show and cancel them. It outlives its jobs.
class JobBoard : public QObject {
    Q_OBJECT

public:
    JobBoard();

    bool idle() const { return m_running.empty(); }
    /// The running job that the user should see: the latest one with a label. May be null.
    Job* foremost() const;

signals:
    void changed();
    /// A job threw. The message is fit for a user.
    void failed(const QString& message);
    /// The job that failed with this message has since ended otherwise, or is gone.
    void recovered(const QString& message);

private:
    friend class Job;
    std::vector<Job*> m_running;
};

/// A place for one piece of background work, in which the newest wins.
///
/// `work(progress)` runs on another thread, so it must capture values and never `this`.
/// `done(result)` runs on the GUI thread, unless the job was cancelled, replaced or destroyed.
/// What either throws is told through JobBoard::failed.
class Job : public QObject {
    Q_OBJECT

public:
    /// With a label, the status bar shows the job's progress and offers to cancel it.
    explicit Job(JobBoard& board, QString label = {});
    ~Job() override;

    /// Cancels what runs, and starts this.
    template <class Work, class Done>
    void start(Work work, Done done)
    {
        launch(bind(std::move(work), std::move(done)));
    }

    /// Lets what runs finish first, and replaces what waits. For requests that come faster than
    /// they are met, such as those of a moving cursor.
    template <class Work, class Done>
    void follow(Work work, Done done)
    {
        m_waiting = bind(std::move(work), std::move(done));
        launchWaiting();
    }

    /// Returns at once; the work stops when it next checks its Progress.
    void cancel();
    bool running() const { return m_ticket != nullptr; }
    double fraction() const;
    const QString& label() const { return m_label; }

signals:
    /// The work threw, or was cancelled with nothing in its place.
    void abandoned();

protected:
    /// Takes the result of work that has ended.
    void customEvent(QEvent* event) override;

private:
    struct Ticket;
    /// Does the work, and returns what is left for the GUI thread.
    using Task = std::function<std::function<void()>(const Progress&)>;

    template <class Work, class Done>
    static Task bind(Work work, Done done)
    {
        return [work = std::move(work), done = std::move(done)](const Progress& progress) {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return std::function<void()>([done, result] { done(std::move(*result)); });
        };
    }

    void launch(Task task);
    void launchWaiting();
    void release();
    void noteOutcome(const QString& failure);

    JobBoard& m_board;
    QString m_label;
    std::shared_ptr<Ticket> m_ticket;
    Task m_waiting;
    QString m_failure; ///< Of the last work that ended.
};

} // namespace recitar
