#pragma once

#include "analysis/base/range.h"

#include <functional>
#include <stop_token>

namespace recitar {

/// How long work reports its progress and learns that it should stop. The default does neither.
class Progress {
public:
    /// Takes the finished fraction, 0 to 1. It may be called from any thread.
    using Listener = std::function<void(double)>;

    Progress() = default;
    explicit Progress(std::stop_token stop, Listener listener = {});

    /// Throws Cancelled if a stop was requested.
    void check() const;
    /// Checks, then tells the listener.
    void report(double fraction) const;
    /// The progress of a step that fills `from` to `to` of this one.
    Progress part(double from, double to) const;
    /// The progress of the work on `some` of `all`.
    Progress share(Range some, Range all) const;

    /// Stops with this one, but reports nothing.
    Progress quiet() const;

    /// The same for playback, which makes a sound itself rather than wait for a job that is making
    /// it. Parts of it are urgent too.
    Progress urgent() const;
    bool isUrgent() const { return m_urgent; }

private:
    std::stop_token m_stop;
    Listener m_listener;
    double m_from = 0;
    double m_width = 1;
    bool m_urgent = false;
};

} // namespace recitar
