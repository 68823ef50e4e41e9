#include "analysis/signal/fft.h"

#include <fftw3.h>

#include <map>
#include <mutex>
#include <new>

namespace recitar {
namespace {

template <typename Element>
Element* allocate(Index count)
{
    auto* buffer = static_cast<Element*>(fftwf_malloc(sizeof(Element) * count));
    if (buffer == nullptr) {
        throw std::bad_alloc();
    }
    std::uninitialized_fill_n(buffer, count, Element{});
    return buffer;
}

fftwf_complex* asFftw(std::complex<float>* bins)
{
    return reinterpret_cast<fftwf_complex*>(bins);
}

} // namespace

struct RealFft::Plans {
    fftwf_plan forward = nullptr;
    fftwf_plan inverse = nullptr;
};

void RealFft::Release::operator()(void* buffer) const
{
    fftwf_free(buffer);
}

const RealFft::Plans& RealFft::plansFor(Index size)
{
    // FFTW's planner is not thread-safe. The cache is never destroyed, because a worker may
    // still be transforming while the process exits.
    static std::mutex planning;
    static auto* const cache = new std::map<Index, Plans>;
    const std::scoped_lock lock(planning);
    Plans& plans = (*cache)[size];
    if (plans.forward == nullptr) {
        const std::unique_ptr<float, Release> time(allocate<float>(size));
        const std::unique_ptr<std::complex<float>, Release> bins(
            allocate<std::complex<float>>(size / 2 + 1));
        // FFTW_MEASURE would pick different plans, and so round differently, from run to run.
        const int count = static_cast<int>(size);
        plans.forward = fftwf_plan_dft_r2c_1d(count, time.get(), asFftw(bins.get()), FFTW_ESTIMATE);
        plans.inverse = fftwf_plan_dft_c2r_1d(count, asFftw(bins.get()), time.get(), FFTW_ESTIMATE);
    }
    return plans;
}

RealFft::RealFft(Index size)
    : m_size(size), m_plans(&plansFor(size)), m_time(allocate<float>(size)),
      m_bins(allocate<std::complex<float>>(size / 2 + 1))
{
}

void RealFft::forward()
{
    fftwf_execute_dft_r2c(m_plans->forward, m_time.get(), asFftw(m_bins.get()));
}

void RealFft::inverse()
{
    fftwf_execute_dft_c2r(m_plans->inverse, asFftw(m_bins.get()), m_time.get());
    const float scale = 1.0F / static_cast<float>(m_size);
    for (float& sample : time()) {
        sample *= scale;
    }
}

Index fastFftSize(Index count)
{
    for (Index power = 1;; power *= 2) {
        for (const Index factor : {4, 5, 6}) {
            if (factor * power >= count) {
                return factor * power;
            }
        }
    }
}

} // namespace recitar
