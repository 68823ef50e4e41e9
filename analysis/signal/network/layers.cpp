#include "analysis/signal/network/layers.h"

#include "analysis/base/error.h"

#include <Eigen/Core>

namespace recitar::network {

Neighbours ownRows(Index rows)
{
    Neighbours own(rows, 1);
    for (Index row = 0; row < rows; ++row) {
        own[row] = static_cast<int>(row);
    }
    return own;
}

Neighbours withOffsets(const Neighbours& neighbours, std::initializer_list<Index> offsets,
                       Index period)
{
    Neighbours more(neighbours.rows(), neighbours.columns() + std::ssize(offsets));
    for (Index row = 0, place = 0; row < more.rows();
         ++row, place = place + 1 < period ? place + 1 : 0) {
        auto next = std::ranges::copy(neighbours.row(row), more.row(row).begin()).out;
        for (const Index offset : offsets) {
            *next++ =
                Range{0, period}.contains(place + offset) ? static_cast<int>(row + offset) : -1;
        }
    }
    return more;
}

Weights::Weights(std::string_view bytes)
{
    const auto take = [&](std::size_t count) {
        if (count > bytes.size()) {
            throw Error("a model's weights are cut short");
        }
        const std::string_view taken = bytes.substr(0, count);
        bytes.remove_prefix(count);
        return taken;
    };
    const auto number = [&](int size) {
        Index value = 0;
        for (int place = 0; place < size; ++place) {
            value |= Index{static_cast<std::uint8_t>(take(1).front())} << (8 * place);
        }
        return value;
    };
    while (!bytes.empty()) {
        const std::string name(take(bytes.find('\0')));
        take(1);
        const Index rows = number(4);
        Grid matrix(rows, number(4));
        for (Index cell = 0; cell < matrix.size(); ++cell) {
            matrix[cell] =
                Eigen::numext::bit_cast<Eigen::half>(static_cast<std::uint16_t>(number(2)));
        }
        m_matrices[name] = std::move(matrix);
    }
}

const Grid& Weights::matrix(const std::string& name) const
{
    const auto found = m_matrices.find(name);
    if (found == m_matrices.end()) {
        throw Error("a model's weights lack the layer " + name);
    }
    return found->second;
}

Block::Block(const Weights& weights, const std::string& name)
    : m_taps(weights.layer(name + ".taps")), m_mix(weights.layer(name + ".mix"))
{
}

void Block::apply(Grid& values, const Neighbours& neighbours) const
{
    m_mix.addTo(values, m_taps.rectified(values, neighbours));
}

std::vector<Block> blocksOf(const Weights& weights, const std::string& name, std::size_t count)
{
    std::vector<Block> blocks;
    blocks.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        blocks.emplace_back(weights, name + "." + std::to_string(i));
    }
    return blocks;
}

DilatedStack::DilatedStack(const Weights& weights, std::span<const Index> dilations)
    : m_dilations(dilations), m_in(weights.layer("first")),
      m_blocks(blocksOf(weights, "blocks", dilations.size())), m_out(weights.layer("last"))
{
}

Grid DilatedStack::operator()(const Grid& input) const
{
    Grid values = m_in(input);
    const Index rows = values.rows();
    for (std::size_t i = 0; i < m_blocks.size(); ++i) {
        m_blocks[i].apply(values,
                          withOffsets(ownRows(rows), {-m_dilations[i], m_dilations[i]}, rows));
    }
    return m_out(values);
}

float softmax(std::span<float> logOdds)
{
    const float most = std::ranges::max(logOdds);
    float total = 0;
    for (float& value : logOdds) {
        value = std::exp(value - most);
        total += value;
    }
    for (float& value : logOdds) {
        value /= total;
    }
    return most + std::log(total);
}

} // namespace recitar::network
