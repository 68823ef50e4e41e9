// The paper solves in the null space of the constraints. Here the same optimum comes from the dual:
// c[q] = Σ force[m] cos(q ω[m]) / q^(2k), with a force at each peak whose bound is touched, and the
// levels at the peaks are K × force. That takes no matrix of the size of the order.

#include "analysis/envelope/fitting/true_discrete_cepstrum.h"

#include "analysis/envelope/fitting/band_ends.h"
#include "analysis/envelope/fitting/cubic_spline.h"
#include "analysis/envelope/fitting/lifter.h"
#include "analysis/signal/math/linear.h"

#include <limits>
#include <numbers>
#include <numeric>

namespace recitar {
namespace {

constexpr double pi = std::numbers::pi;
/// c[0] costs nothing. A hundredth of the cost of c[1] is as good, and keeps K positive definite.
constexpr double meanFreedom = 100;
constexpr double slackDb = 1e-4;

double fourthPower(Index q)
{
    const auto square = static_cast<double>(q * q);
    return square * square;
}

/// What c[q]² costs. Sixth powers span more than double precision can solve, so for the third
/// derivative the quefrencies under a thirtieth of the order cost alike, which is next to nothing.
double costOf(Index q, Index order, int derivative)
{
    if (derivative == 2) {
        return fourthPower(q);
    }
    const double lowest = derivative > 2 ? std::max(static_cast<double>(order) / 30, 1.0) : 1;
    return std::pow(std::max(static_cast<double>(q) / lowest, 1.0), 2 * derivative);
}

/// K[i][j] = meanFreedom + 2 Σ cos(q ω[i]) cos(q ω[j]) / cost[q], term by term.
Matrix summedKernelOf(std::span<const double> angles, Index order, int derivative)
{
    const Index count = std::ssize(angles);
    Matrix terms(count, order);
    for (Index q = 0; q < order; ++q) {
        const double scale = std::sqrt(q == 0 ? meanFreedom : 2 / costOf(q, order, derivative));
        for (Index i = 0; i < count; ++i) {
            terms(i, q) = scale * std::cos(static_cast<double>(q) * angles[i]);
        }
    }
    Matrix kernel(count, count);
    for (Index i = 0; i < count; ++i) {
        for (Index j = 0; j <= i; ++j) {
            kernel(i, j) = kernel(j, i) = dot(terms.row(i), terms.row(j).data());
        }
    }
    return kernel;
}

/// The same for the second derivative, and quicker.
/// K[i][j] = meanFreedom + g(ω[i] - ω[j]) + g(ω[i] + ω[j]), where g(x) = Σ cos(qx) / q⁴ for q from
/// 1 to order - 1. The endless sum is a polynomial, and the small remainder comes from a table.
Matrix kernelOf(std::span<const double> angles, Index order)
{
    const Index points = fastFftSize(16 * order) / 2 + 1;
    std::vector<float> series(points - 1);
    for (Index q = order; q < points - 1; ++q) {
        series[q] = static_cast<float>(0.5 / fourthPower(q));
    }
    std::vector<float> table(points + 3);
    CosineTransform(points).synthesise(series, std::span(table).subspan(1, points));
    table[0] = table[2];
    table[points + 1] = table[points - 1];
    const double perRadian = static_cast<double>(points - 1) / pi;
    const auto g = [&](double x) {
        const auto cell = static_cast<Index>(x * perRadian);
        const double t = x * perRadian - static_cast<double>(cell);
        const float* y = &table[cell];
        const double remainder = (t * (t - 1) * ((t + 1) * y[3] - (t - 2) * y[0]) +
                                  3 * (t + 1) * (t - 2) * ((t - 1) * y[1] - t * y[2])) *
                                 (1.0 / 6);
        const double bow = x * (2 * pi - x);
        return pi * pi * pi * pi / 90 - bow * bow * (1.0 / 48) - remainder;
    };
    double atZero = 0;
    for (Index q = order - 1; q > 0; --q) {
        atZero += 1 / fourthPower(q);
    }
    const Index count = std::ssize(angles);
    Matrix kernel(count, count);
    for (Index i = 0; i < count; ++i) {
        for (Index j = 0; j <= i; ++j) {
            const double sum = angles[i] + angles[j];
            kernel(i, j) = meanFreedom + (i == j ? atZero : g(angles[i] - angles[j])) +
                           g(std::min(sum, 2 * pi - sum));
            kernel(j, i) = kernel(i, j);
        }
    }
    return kernel;
}

/// A bound that the curve touches. The side is 1 where it is held up, -1 where it is held down,
/// and 0 at an equality.
struct Contact {
    Index peak = 0;
    int side = 0;

    double levelDb(std::span<const PeakBounds> bounds) const
    {
        return side > 0 ? bounds[peak].lowDb : bounds[peak].highDb;
    }
};

/// How far a level lies outside its bounds, and the contact that would mend it.
std::pair<double, Contact> breachAt(Index peak, double levelDb, const PeakBounds& bounds)
{
    const double below = bounds.lowDb - levelDb;
    const double above = levelDb - bounds.highDb;
    return {std::max(below, above), {peak, below > above ? 1 : -1}};
}

/// Nearly the right contacts, in linear time: those of the same problem at endless order, whose
/// solution is a spline.
std::vector<Contact> guessContacts(std::span<const double> angles,
                                   std::span<const PeakBounds> bounds)
{
    std::vector<Contact> contacts;
    for (Index m = 0; m < std::ssize(angles); ++m) {
        if (std::isfinite(bounds[m].lowDb)) {
            contacts.push_back({m, bounds[m].lowDb < bounds[m].highDb ? 1 : 0});
        }
    }
    for (int round = 0; round < 16 && !contacts.empty(); ++round) {
        std::vector<double> at;
        std::vector<double> levels;
        for (const Contact& contact : contacts) {
            at.push_back(angles[contact.peak]);
            levels.push_back(contact.levelDb(bounds));
        }
        const EvenSpline spline(std::move(at), std::move(levels));
        std::vector<Contact> next;
        bool changed = false;
        for (Index i = 0, m = 0; i <= std::ssize(contacts); ++i, ++m) {
            const bool more = i < std::ssize(contacts);
            std::pair<double, Contact> worst{slackDb, {}};
            for (; m < (more ? contacts[i].peak : std::ssize(angles)); ++m) {
                const auto breach = breachAt(m, spline.at(angles[m]), bounds[m]);
                worst = breach.first > worst.first ? breach : worst;
            }
            if (worst.first > slackDb) {
                next.push_back(worst.second);
            }
            const bool pulls = more && contacts[i].side * spline.force(i) < 0;
            if (more && !pulls) {
                next.push_back(contacts[i]);
            }
            changed = changed || pulls || worst.first > slackDb;
        }
        if (!changed) {
            break;
        }
        contacts = std::move(next);
    }
    return contacts;
}

/// The dual active-set method of Goldfarb and Idnani: contacts only ever push, and the worst
/// breach is mended until there is none.
class ActiveSet {
public:
    ActiveSet(const Matrix& kernel, std::span<const PeakBounds> bounds, std::vector<Contact> guess)
        : m_kernel(kernel), m_bounds(bounds), m_contacts(std::move(guess)), m_factors(touchedPart())
    {
        for (bool released = true; released;) {
            std::vector<double> levels(m_contacts.size());
            std::ranges::transform(m_contacts, levels.begin(), [&](const Contact& contact) {
                return contact.levelDb(m_bounds);
            });
            m_forces = m_factors.solve(levels);
            released = false;
            for (Index i = std::ssize(m_contacts) - 1; i >= 0; --i) {
                if (m_contacts[i].side * m_forces[i] < 0) {
                    release(i);
                    released = true;
                }
            }
        }
    }

    /// The force at every peak.
    std::vector<double> solve()
    {
        const Index count = m_kernel.rows();
        for (Index round = 0;; ++round) {
            std::vector<double> forces(count);
            std::vector<bool> touched(count);
            for (std::size_t i = 0; i < m_contacts.size(); ++i) {
                forces[m_contacts[i].peak] = m_forces[i];
                touched[m_contacts[i].peak] = true;
            }
            std::pair<double, Contact> worst{slackDb, {}};
            for (Index m = 0; m < count; ++m) {
                if (!touched[m]) {
                    const auto breach = breachAt(m, dot(forces, &m_kernel.row(m)[0]), m_bounds[m]);
                    worst = breach.first > worst.first ? breach : worst;
                }
            }
            // The method is finite; the limit is for when rounding makes it circle.
            if (worst.first <= slackDb || round > 10 * count) {
                return forces;
            }
            mend(worst.second, worst.first);
        }
    }

private:
    Matrix touchedPart() const
    {
        const Index count = std::ssize(m_contacts);
        Matrix part(count, count);
        for (Index i = 0; i < count; ++i) {
            for (Index j = 0; j <= i; ++j) {
                part(i, j) = m_kernel(m_contacts[i].peak, m_contacts[j].peak);
            }
        }
        return part;
    }

    void release(Index i)
    {
        m_factors.remove(i);
        m_contacts.erase(m_contacts.begin() + i);
        m_forces.erase(m_forces.begin() + i);
    }

    /// Pushes at a peak until it is on its bound, and releases the contacts that come loose.
    void mend(Contact added, double breachDb)
    {
        for (double pushed = 0;;) {
            std::vector<double> row;
            row.reserve(m_contacts.size() + 1);
            for (const Contact& contact : m_contacts) {
                row.push_back(m_kernel(added.peak, contact.peak));
            }
            const std::vector<double> relief = m_factors.solve(row);
            const double own = m_kernel(added.peak, added.peak);
            const double give = std::max(own - dot(row, relief.data()), 1e-16 * own);
            double push = breachDb / give;
            Index loose = -1;
            for (Index i = 0; i < std::ssize(m_contacts); ++i) {
                const double rate = m_contacts[i].side * added.side * relief[i];
                if (rate > 0 && std::abs(m_forces[i]) < push * rate) {
                    push = std::abs(m_forces[i]) / rate;
                    loose = i;
                }
            }
            addScaled(m_forces, relief.data(), -added.side * push);
            pushed += push;
            breachDb -= push * give;
            if (loose < 0) {
                row.push_back(own);
                m_factors.append(row);
                m_contacts.push_back(added);
                m_forces.push_back(added.side * pushed);
                return;
            }
            release(loose);
        }
    }

    const Matrix& m_kernel;
    std::span<const PeakBounds> m_bounds;
    std::vector<Contact> m_contacts;
    Cholesky m_factors;
    std::vector<double> m_forces;
};

} // namespace

std::vector<double> trueDiscreteCepstrum(std::span<const double> angles,
                                         std::span<const PeakBounds> bounds, Index order,
                                         int derivative)
{
    double meanDb = 0;
    for (const PeakBounds& pair : bounds) {
        meanDb += std::midpoint(std::isfinite(pair.lowDb) ? pair.lowDb : pair.highDb, pair.highDb) /
                  static_cast<double>(bounds.size());
    }
    std::vector<PeakBounds> centred;
    for (const PeakBounds& pair : bounds) {
        centred.push_back({pair.lowDb - meanDb, pair.highDb - meanDb});
    }
    const Matrix kernel =
        derivative == 2 ? kernelOf(angles, order) : summedKernelOf(angles, order, derivative);
    const std::vector<double> forces =
        ActiveSet(kernel, centred, guessContacts(angles, centred)).solve();
    std::vector<double> series = cosineSums(angles, forces, order);
    series[0] = meanDb + meanFreedom * series[0];
    for (Index q = 1; q < order; ++q) {
        series[q] /= costOf(q, order, derivative);
    }
    return series;
}

TdcOptions tdcOptions(const Settings& settings, const Setting& order, const Setting& derivative)
{
    return {static_cast<int>(settings.number(derivative)),
            static_cast<Index>(settings.numberOr(order, 0))};
}

Envelope trueDiscreteEnvelope(const EnvelopeFrame& frame, std::vector<EnvelopePeak> peaks,
                              std::vector<PeakBounds> bounds, double orderPerPeak,
                              TdcOptions options)
{
    const double count =
        std::max(static_cast<double>(peaks.size()), frame.topHz() / frame.spacingHz);
    const auto orderAt = [count](double perPeak) {
        return static_cast<Index>(perPeak * count) + 2;
    };
    Index order = std::min(options.order > 0 ? std::max(options.order, orderAt(leastOrderPerPeak))
                                             : orderAt(orderPerPeak),
                           frame.points() - 1);
    std::vector<double> angles = FitPoints(peaks, frame).angles;
    std::vector<float> levels =
        curveOfSeries(trueDiscreteCepstrum(angles, bounds, order, options.derivative), frame);

    constexpr double unbounded = -std::numeric_limits<double>::infinity();
    const PeakBounds bottom{unbounded, bounds.front().highDb + mostRiseAtEndDb};
    const PeakBounds top{unbounded, bounds.back().highDb + mostRiseAtEndDb};
    if (levels.front() > bottom.highDb || levels.back() > top.highDb) {
        const auto [below, above] = holdingAngles(angles);
        angles.insert(angles.begin(), below);
        angles.push_back(above);
        std::vector<PeakBounds> held{bottom};
        held.insert(held.end(), bounds.begin(), bounds.end());
        held.push_back(top);
        // The two bounds take a coefficient each.
        order = std::min(order + 2, frame.points() - 1);
        levels =
            curveOfSeries(trueDiscreteCepstrum(angles, held, order, options.derivative), frame);
    }
    return {.curve = {.levelDb = std::move(levels)},
            .order = static_cast<int>(order),
            .peaks = std::move(peaks),
            .bounds = std::move(bounds)};
}

std::vector<PeakBounds> boundsAround(std::span<const EnvelopePeak> peaks, double deviationDb)
{
    std::vector<PeakBounds> bounds;
    for (const EnvelopePeak& peak : peaks) {
        bounds.push_back({peak.levelDb - deviationDb, peak.levelDb + deviationDb});
    }
    return bounds;
}

} // namespace recitar
