#pragma once

#include "analysis/base/range.h"

#include <complex>
#include <span>
#include <vector>

// Linear prediction: x[n] + a[1] x[n-1] + ... + a[p] x[n-p] = e[n], with e as small as can be.
// Every method accepts silence, and answers it with A(z) = 1.
namespace recitar {

struct Predictor {
    std::vector<double> coefficients{1}; ///< Those of A(z), from a[0] = 1 to a[p].
    /// The reflection coefficients of the same filter as a lattice. The covariance method leaves
    /// them out; latticeOf() finds them.
    std::vector<double> lattice;
    double errorPower = 0; ///< The mean square of e, on the scale of the input's.
};

/// r[k] = Σ x[n] x[n-k], for k from 0 to `order`.
std::vector<double> autocorrelation(std::span<const double> samples, Index order);

/// The autocorrelation method, by the Levinson-Durbin recursion. The order is one less than the
/// number of lags, and errorPower is on the scale of lags[0]. Always stable.
Predictor levinson(std::span<const double> lags);

/// Burg's method: each lattice stage minimises the forward and backward errors, weighted by
/// `weights` (one a sample; none means equal ones). Always stable.
Predictor burg(std::span<const double> samples, Index order, std::span<const double> weights = {});

/// The covariance method: least squares over the samples from number `order` on, with no window.
/// It may be unstable; see withPolesReflected().
Predictor covarianceMethod(std::span<const double> samples, Index order);

/// The reflection coefficients of A(z); fewer than its order if 1 / A(z) is not stable.
std::vector<double> latticeOf(std::span<const double> coefficients);

/// The roots of A(z), by the Aberth-Ehrlich iteration.
std::vector<std::complex<double>> polesOf(std::span<const double> coefficients);

/// A stable predictor with the same errorPower / |A|²: each pole p outside the unit circle moves
/// to 1 / conj(p). Its lattice is filled in.
Predictor withPolesReflected(Predictor predictor);

} // namespace recitar
