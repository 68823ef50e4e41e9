#pragma once

#include <nlohmann/json.hpp>

#include <optional>

namespace recitar {

/// Reads JSON as people leave it after editing: it may have comments, keys are put in lower case,
/// true and false become "on" and "off", and a member that is null is left out. Throws Error for
/// wrong syntax, naming the line, for a key given twice, and for more nesting or keys than any
/// project has.
nlohmann::json parseJsonTree(std::string_view text);

/// Throws Error, naming the line, for the `position` at which the parser gave up on `text`.
[[noreturn]] void failAtJsonSyntax(std::string_view text, std::size_t position);

/// A value in such a tree, or the place of one that is absent. Whatever asks for the wrong kind
/// throws an Error that names the path.
class JsonField {
public:
    explicit JsonField(const nlohmann::json& root) : m_value(&root) {}

    explicit operator bool() const { return m_value != nullptr; }
    bool isNumber() const { return m_value != nullptr && m_value->is_number(); }
    bool isText() const { return m_value != nullptr && m_value->is_string(); }
    const std::string& path() const { return m_path; }

    JsonField operator[](const std::string& key) const;

    double number() const;
    const std::string& text() const;
    std::vector<float> numbers() const;
    /// These two are empty for a field that is absent.
    std::vector<JsonField> objects() const;
    std::vector<std::pair<std::string, JsonField>> members() const;

private:
    JsonField child(const nlohmann::json* value, const std::string& key) const;
    void require(bool holds, std::string_view kind) const;

    const nlohmann::json* m_value;
    std::string m_path;
};

} // namespace recitar
