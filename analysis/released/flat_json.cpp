// The released reader of JSON. Projects are read through io/text/json.h.
#include "analysis/io/text/flat_json.h"

#include "analysis/base/error.h"
#include "analysis/io/text/json.h"
#include "analysis/io/text/text_file.h"

#include <nlohmann/json.hpp>

namespace recitar {
namespace {

using Json = nlohmann::json;

constexpr std::size_t deepestNesting = 16;
constexpr std::size_t mostKeys = 10'000;
constexpr std::size_t mostListedKeys = 400'000;
constexpr std::size_t longestKey = 200;

class Flattener : public nlohmann::json_sax<Json> {
public:
    explicit Flattener(std::string_view text) : m_text(text) {}

    FlatJson leaves;

    bool null() override { return other(); }
    bool binary(binary_t& /*value*/) override { return other(); }
    bool boolean(bool value) override { return word(value ? "on" : "off"); }
    bool string(string_t& value) override { return word(std::move(value)); }
    bool number_integer(number_integer_t value) override
    {
        return number(static_cast<double>(value));
    }
    bool number_unsigned(number_unsigned_t value) override
    {
        return number(static_cast<double>(value));
    }
    bool number_float(number_float_t value, const string_t& /*text*/) override
    {
        return number(value);
    }

    bool start_object(std::size_t /*size*/) override
    {
        if (m_arrayDepth == 1 && m_keys.size() == 2) {
            count();
            m_keys.back() = std::to_string(m_place);
            store(static_cast<double>(m_place++));
        }
        return other() && descend();
    }
    bool end_object() override
    {
        m_keys.pop_back();
        return true;
    }

    bool key(string_t& name) override
    {
        count(name.size());
        m_keys.back() = lowerCase(name);
        return true;
    }

    bool start_array(std::size_t /*size*/) override
    {
        if (m_arrayDepth++ == 0) {
            m_numbers.emplace();
            m_place = 0;
        } else {
            m_numbers.reset();
        }
        return descend();
    }

    bool end_array() override
    {
        m_keys.pop_back();
        if (--m_arrayDepth == 0 && m_numbers) {
            store(std::move(*m_numbers));
        }
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const Json::exception& /*error*/) override
    {
        failAtJsonSyntax(m_text, position);
    }

private:
    void count(std::size_t keyLength = 0)
    {
        if (keyLength > longestKey ||
            (m_arrayDepth > 0 ? ++m_listedCount > mostListedKeys : ++m_keyCount > mostKeys)) {
            throw Error("has more or longer keys than any project");
        }
    }

    /// Whether a value here has a path: outside any array, or in an object of an outermost list.
    bool atLeaf() const
    {
        return m_arrayDepth == 0 || (m_arrayDepth == 1 && m_keys.size() == 3 &&
                                     !m_keys[1].empty() && !m_keys[2].empty());
    }

    bool descend()
    {
        if (m_keys.size() == deepestNesting) {
            throw Error("is nested more than " + std::to_string(deepestNesting) +
                        " deep, which no project is");
        }
        m_keys.emplace_back();
        return true;
    }

    bool other()
    {
        m_numbers.reset();
        return true;
    }

    bool word(std::string value)
    {
        if (atLeaf()) {
            store(std::move(value));
        }
        return other();
    }

    bool number(double value)
    {
        if (atLeaf()) {
            store(value);
        } else if (m_numbers) {
            constexpr double largest = std::numeric_limits<float>::max();
            m_numbers->push_back(static_cast<float>(std::clamp(value, -largest, largest)));
        }
        return true;
    }

    void store(FlatJson::mapped_type value)
    {
        std::string path;
        for (const std::string& name : m_keys) {
            (path += path.empty() ? "" : "/") += name;
        }
        if (!leaves.emplace(path, std::move(value)).second) {
            throw Error(inQuotes(path) + " is given twice");
        }
    }

    std::string_view m_text;
    std::vector<std::string> m_keys;
    std::size_t m_keyCount = 0;
    std::size_t m_listedCount = 0;
    std::size_t m_place = 0; ///< Of the next object in the open list.
    int m_arrayDepth = 0;
    std::optional<std::vector<float>>
        m_numbers; ///< Of the open array, while it holds nothing else.
};

} // namespace

FlatJson parseJson(std::string_view text)
{
    Flattener flattener(text);
    Json::sax_parse(text, &flattener, Json::input_format_t::json, true, true);
    return std::move(flattener.leaves);
}

std::string jsonString(std::string_view text)
{
    return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace recitar
