#pragma once

#include "analysis/base/range.h"

#include <span>
#include <vector>

// Linear algebra in double precision. Eigen does the factorisations, behind this header.
namespace recitar {

/// A dense matrix, stored row by row.
class Matrix {
public:
    Matrix() = default;
    /// Zeros.
    Matrix(Index rows, Index columns) : m_rows(rows), m_columns(columns), m_values(rows * columns)
    {
    }

    Index rows() const { return m_rows; }
    Index columns() const { return m_columns; }
    double& operator()(Index row, Index column) { return m_values[row * m_columns + column]; }
    double operator()(Index row, Index column) const { return m_values[row * m_columns + column]; }
    std::span<double> row(Index index)
    {
        return std::span(m_values).subspan(index * m_columns, m_columns);
    }
    std::span<const double> row(Index index) const
    {
        return std::span(m_values).subspan(index * m_columns, m_columns);
    }

private:
    Index m_rows = 0;
    Index m_columns = 0;
    std::vector<double> m_values;
};

/// Σ one[n] other[n] over `one`.
double dot(std::span<const double> one, const double* other);

/// out[n] += gain × in[n] over `out`.
void addScaled(std::span<double> out, const double* in, double gain);

/// The x of `matrix` x = `right`, for a symmetric positive definite matrix, of which only the
/// lower triangle is read. Where rounding has made it indefinite, its diagonal is raised until it
/// is not; a matrix beyond such help gives zeros.
std::vector<double> solvePositiveDefinite(const Matrix& matrix, std::span<const double> right);

} // namespace recitar
