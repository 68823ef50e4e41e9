#include "analysis/base/progress.h"

#include "analysis/base/error.h"

namespace recitar {

Progress::Progress(std::stop_token stop, Listener listener)
    : m_stop(std::move(stop)), m_listener(std::move(listener))
{
}

void Progress::check() const
{
    if (m_stop.stop_requested()) {
        throw Cancelled();
    }
}

void Progress::report(double fraction) const
{
    check();
    if (m_listener) {
        m_listener(m_from + m_width * fraction);
    }
}

Progress Progress::part(double from, double to) const
{
    Progress step = *this;
    step.m_from = m_from + m_width * from;
    step.m_width = m_width * (to - from);
    return step;
}

Progress Progress::share(Range some, Range all) const
{
    const auto size = static_cast<double>(all.size());
    return part(static_cast<double>(some.begin - all.begin) / size,
                static_cast<double>(some.end - all.begin) / size);
}

Progress Progress::quiet() const
{
    Progress step(m_stop);
    step.m_urgent = m_urgent;
    return step;
}

Progress Progress::urgent() const
{
    Progress step = *this;
    step.m_urgent = true;
    return step;
}

} // namespace recitar
