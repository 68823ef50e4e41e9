#include "analysis/io/text/json.h"

#include "analysis/base/error.h"
#include "analysis/io/text/text_file.h"

namespace recitar {
namespace {

using Json = nlohmann::json;

constexpr std::size_t deepestNesting = 16;
constexpr std::size_t mostKeys = 10'000;
/// Of keys and of anything but numbers within lists, such as that of the markers.
constexpr std::size_t mostListed = 400'000;
constexpr std::size_t longestKey = 200;

/// The library's own builder has no limits, and lets the second of two keys win.
class TreeBuilder : public nlohmann::json_sax<Json> {
public:
    explicit TreeBuilder(std::string_view text) : m_text(text) {}

    Json root;

    bool null() override { return m_open.empty() || m_open.back()->is_object() || add(nullptr); }
    bool binary(binary_t& /*value*/) override { return null(); }
    bool boolean(bool value) override { return add(value ? "on" : "off"); }
    bool string(string_t& value) override { return add(std::move(value)); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override { return add(value); }
    bool number_float(number_float_t value, const string_t& /*text*/) override
    {
        return add(value);
    }
    bool start_object(std::size_t /*size*/) override { return add(Json::object()); }
    bool start_array(std::size_t /*size*/) override { return add(Json::array()); }
    bool end_array() override { return end_object(); }

    bool end_object() override
    {
        m_open.pop_back();
        m_keys.pop_back();
        return true;
    }

    bool key(string_t& name) override
    {
        count(name.size());
        m_keys.back() = lowerCase(name);
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const Json::exception& /*error*/) override
    {
        failAtJsonSyntax(m_text, position);
    }

private:
    void count(std::size_t keyLength)
    {
        const bool listed = std::ranges::any_of(m_open, &Json::is_array);
        if (keyLength > longestKey ||
            (listed ? ++m_listed > mostListed : ++m_keyCount > mostKeys)) {
            throw Error("has more or longer keys than any project");
        }
    }

    Json& place(Json value)
    {
        if (m_open.empty()) {
            return root = std::move(value);
        }
        Json& parent = *m_open.back();
        if (parent.is_array()) {
            if (!value.is_number()) {
                count(0);
            }
            return parent.emplace_back(std::move(value));
        }
        // An object that is given twice has the members of both.
        const bool isObject = value.is_object();
        const auto [member, fresh] = parent.emplace(m_keys.back(), std::move(value));
        if (!fresh && !(isObject && member->is_object())) {
            std::string path;
            for (const std::string& name : m_keys) {
                (path += path.empty() || name.empty() ? "" : "/") += name;
            }
            throw Error(inQuotes(path) + " is given twice");
        }
        return *member;
    }

    bool add(Json value)
    {
        if (Json& placed = place(std::move(value)); placed.is_structured()) {
            if (m_open.size() == deepestNesting) {
                throw Error("is nested more than " + std::to_string(deepestNesting) +
                            " deep, which no project is");
            }
            m_open.push_back(&placed);
            m_keys.emplace_back();
        }
        return true;
    }

    std::string_view m_text;
    std::vector<Json*> m_open;
    std::vector<std::string> m_keys; ///< The last one in each of m_open.
    std::size_t m_keyCount = 0;
    std::size_t m_listed = 0;
};

} // namespace

void failAtJsonSyntax(std::string_view text, std::size_t position)
{
    const std::string_view before = text.substr(0, std::max<std::size_t>(position, 1) - 1);
    const std::size_t start =
        std::max(before.rfind('\n') + 1, before.size() - std::min<std::size_t>(before.size(), 25));
    const std::string_view near =
        text.substr(start, std::min<std::size_t>(text.find('\n', start) - start, 40));
    failAtLine(std::ranges::count(before, '\n') + 1,
               position > text.size()
                   ? "the file ends too early"
                   : "not valid JSON near " + inQuotes(asUtf8(std::string(trimmed(near)))));
}

Json parseJsonTree(std::string_view text)
{
    TreeBuilder builder(text);
    Json::sax_parse(text, &builder, Json::input_format_t::json, true, true);
    return std::move(builder.root);
}

JsonField JsonField::child(const Json* value, const std::string& key) const
{
    JsonField field = *this;
    field.m_value = value;
    (field.m_path += m_path.empty() ? "" : "/") += key;
    return field;
}

void JsonField::require(bool holds, std::string_view kind) const
{
    if (!holds) {
        throw Error('"' + m_path + "\" must be " + std::string(kind));
    }
}

JsonField JsonField::operator[](const std::string& key) const
{
    return child(*this && m_value->contains(key) ? &m_value->at(key) : nullptr, key);
}

double JsonField::number() const
{
    require(isNumber(), "a number");
    return m_value->get<double>();
}

const std::string& JsonField::text() const
{
    require(isText(), "a string");
    return m_value->get_ref<const std::string&>();
}

std::vector<float> JsonField::numbers() const
{
    require(*this && m_value->is_array() && std::ranges::all_of(*m_value, &Json::is_number),
            "a list of numbers");
    std::vector<float> values(m_value->size());
    std::ranges::transform(*m_value, values.begin(), [](const Json& value) {
        constexpr double largest = std::numeric_limits<float>::max();
        return static_cast<float>(std::clamp(value.get<double>(), -largest, largest));
    });
    return values;
}

std::vector<JsonField> JsonField::objects() const
{
    std::vector<JsonField> fields;
    for (std::size_t i = 0; *this && i < m_value->size(); ++i) {
        require(m_value->is_array() && m_value->at(i).is_object(), "a list of objects");
        fields.push_back(child(&m_value->at(i), std::to_string(i)));
    }
    return fields;
}

std::vector<std::pair<std::string, JsonField>> JsonField::members() const
{
    std::vector<std::pair<std::string, JsonField>> fields;
    if (*this && !m_value->empty()) {
        require(m_value->is_object(), "an object");
        for (const auto& [key, value] : m_value->items()) {
            fields.emplace_back(key, child(&value, key));
        }
    }
    return fields;
}

} // namespace recitar
