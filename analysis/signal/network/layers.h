#pragma once

#include "analysis/signal/grid.h"

#include <map>
#include <string>

// The layers of the networks, which training/layers.py has too. Values are grids with a row for
// each place and a column for each channel. A convolution, along time, frequency or a contour, is
// a dense layer that reads several rows.
namespace recitar::network {

/// For each row of the output, the rows of the input that it reads; −1 stands for zeros.
using Neighbours = GridOf<int>;

/// Adds the rows that lie `offsets` away, within each run of `period` rows, as the next columns.
Neighbours withOffsets(const Neighbours& neighbours, std::initializer_list<Index> offsets,
                       Index period);
/// Each of `rows` reads itself.
Neighbours ownRows(Index rows);

/// y = W x + b. A row's result has the same bits in a grid of any size, which a render that is
/// local needs and a library's matrix product does not promise.
class Dense {
public:
    /// A row for each input, then one of biases.
    explicit Dense(const Grid& matrix);

    Grid operator()(const Grid& input) const;
    /// x is the rows that `neighbours` names, one after another.
    Grid operator()(const Grid& input, const Neighbours& neighbours) const;
    /// max(y, 0).
    Grid rectified(const Grid& input, const Neighbours& neighbours) const;
    /// sums += y.
    void addTo(Grid& sums, const Grid& input) const;

    /// What becomes of y.
    enum class Ending { Stored, Rectified, Added };

private:
    /// Each row reads itself if there are no `neighbours`.
    void apply(const Grid& input, const Neighbours* neighbours, Ending ending, Grid& output) const;

    Index m_outputs;
    Grid m_matrix; ///< Padded with columns of zeros.
};

/// A file of weights, as training/layers.py writes it.
class Weights {
public:
    /// Throws Error if it is cut short.
    explicit Weights(std::string_view bytes);

    /// Throws Error if there is none of this name.
    const Grid& matrix(const std::string& name) const;
    Dense layer(const std::string& name) const { return Dense(matrix(name)); }

private:
    std::map<std::string, Grid> m_matrices;
};

/// x + mix(relu(taps(x and its neighbours))).
class Block {
public:
    Block(const Weights& weights, const std::string& name);

    void apply(Grid& values, const Neighbours& neighbours) const;

private:
    Dense m_taps;
    Dense m_mix;
};

/// Those named `name`.0 and so on.
std::vector<Block> blocksOf(const Weights& weights, const std::string& name, std::size_t count);

/// A layer "first", then "blocks" that each see the rows which lie its dilation away, then "last".
class DilatedStack {
public:
    /// The dilations must outlive it.
    DilatedStack(const Weights& weights, std::span<const Index> dilations);

    Grid operator()(const Grid& input) const;

private:
    std::span<const Index> m_dilations;
    Dense m_in;
    std::vector<Block> m_blocks;
    Dense m_out;
};

/// Turns log odds into shares that sum to 1, and returns the logarithm of the sum of the odds.
float softmax(std::span<float> logOdds);

inline float logistic(float logOdds)
{
    return 1 / (1 + std::exp(-logOdds));
}

/// The same of each value, to within 10^-6, and several times as fast.
void applyLogistic(Grid& logOdds);

} // namespace recitar::network
