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

Progress Progress::quiet() const
{
    return Progress(m_stop);
}

} // namespace recitar
