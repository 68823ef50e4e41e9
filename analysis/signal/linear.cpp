#include "analysis/signal/linear.h"

#include "analysis/signal/kernels.h"

#include <Eigen/Cholesky>

#include <array>

namespace recitar {

RECITAR_VECTORISED double dot(std::span<const double> one, const double* other)
{
    constexpr Index lanes = 8;
    std::array<double, lanes> sums{};
    const Index whole = std::ssize(one) / lanes * lanes;
    for (Index n = 0; n < whole; n += lanes) {
#pragma omp simd
        for (Index lane = 0; lane < lanes; ++lane) {
            sums[lane] += one[n + lane] * other[n + lane];
        }
    }
    double total = 0;
    for (Index n = whole; n < std::ssize(one); ++n) {
        total += one[n] * other[n];
    }
    return total + ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
           ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

RECITAR_VECTORISED void addScaled(std::span<double> out, const double* in, double gain)
{
    const Index count = std::ssize(out);
#pragma omp simd
    for (Index n = 0; n < count; ++n) {
        out[n] += gain * in[n];
    }
}

std::vector<double> solvePositiveDefinite(const Matrix& matrix, std::span<const double> right)
{
    const Index size = matrix.rows();
    std::vector<double> solution(size);
    if (size == 0) {
        return solution;
    }
    const Eigen::Map<const Eigen::MatrixXd> transposed(matrix.row(0).data(), size, size);
    for (const double loading : {0.0, 1e-12, 1e-9, 1e-6, 1e-3}) {
        Eigen::MatrixXd work = transposed.transpose();
        work.diagonal().array() += loading * transposed.diagonal().maxCoeff();
        const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(work);
        if (factors.info() == Eigen::Success) {
            std::ranges::copy(right, solution.begin());
            Eigen::Map<Eigen::VectorXd> unknowns(solution.data(), size);
            factors.solveInPlace(unknowns);
            break;
        }
    }
    return solution;
}

} // namespace recitar
