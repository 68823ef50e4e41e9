#include "analysis/base/setting.h"

#include "analysis/base/error.h"
#include "analysis/base/text.h"

#include <algorithm>
#include <cmath>

namespace recitar {
namespace {

bool takesNumbers(const Setting& setting)
{
    return setting.kind == Setting::Kind::Number || setting.kind == Setting::Kind::Integer;
}

Settings::Value valueOf(const Setting& setting, std::string_view text)
{
    if (const auto number = takesNumbers(setting) ? parseNumber(text) : std::nullopt) {
        return *number;
    }
    return std::string(text);
}

bool suits(const Setting& setting, const Settings::Value& value)
{
    if (const double* number = std::get_if<double>(&value)) {
        return *number >= setting.minimum && *number <= setting.maximum &&
               (setting.kind == Setting::Kind::Number || *number == std::round(*number));
    }
    if (setting.kind == Setting::Kind::Text) {
        return setting.isValid(std::get<std::string>(value));
    }
    const auto words = setting.choices();
    return setting.kind == Setting::Kind::Path ||
           std::ranges::find(words, std::get<std::string>(value)) != words.end();
}

} // namespace

std::vector<std::string_view> Setting::choices() const
{
    std::vector<std::string_view> all;
    if (kind == Kind::Text) {
        return all;
    }
    for (std::string_view rest = kind == Kind::Toggle ? "on off" : words; !rest.empty();) {
        const std::size_t length = std::min(rest.find(' '), rest.size());
        all.push_back(rest.substr(0, length));
        rest.remove_prefix(std::min(length + 1, rest.size()));
    }
    if (tableWords != nullptr) {
        std::ranges::copy(tableWords(), std::back_inserter(all));
    }
    return all;
}

std::string Setting::accepted() const
{
    if (kind == Kind::Path) {
        return "a file name";
    }
    if (kind == Kind::Text) {
        return std::string(words);
    }
    std::string list = listAlternatives(choices());
    if (!takesNumbers(*this)) {
        return list;
    }
    return (kind == Kind::Integer ? "a whole number from " : "") + formatNumber(minimum) + " to " +
           formatNumber(maximum) + (unit.empty() ? "" : " ") + std::string(unit) +
           (list.empty() ? "" : ", or " + list);
}

void Settings::set(const Setting& setting, std::string_view text)
{
    Value given = valueOf(setting, text);
    const std::string name(setting.name);
    if (!suits(setting, given)) {
        throw UsageError(name + " cannot be \"" + std::string(text) + "\": it takes " +
                         setting.accepted());
    }
    if (given == valueOf(setting, setting.initial)) {
        m_changed.erase(name);
    } else {
        m_changed[name] = std::move(given);
    }
}

void Settings::set(const Setting& setting, double number)
{
    set(setting, formatNumber(number));
}

std::string Settings::text(const Setting& setting) const
{
    const Value held = value(setting);
    const double* number = std::get_if<double>(&held);
    return number != nullptr ? formatNumber(*number) : std::get<std::string>(held);
}

bool Settings::is(const Setting& setting, std::string_view word) const
{
    return text(setting) == word;
}

double Settings::number(const Setting& setting) const
{
    return std::get<double>(value(setting));
}

double Settings::numberOr(const Setting& setting, double forWord) const
{
    const Value held = value(setting);
    const double* number = std::get_if<double>(&held);
    return number != nullptr ? *number : forWord;
}

Settings::Value Settings::value(const Setting& setting) const
{
    const auto found = m_changed.find(setting.name);
    return found != m_changed.end() ? found->second : valueOf(setting, setting.initial);
}

} // namespace recitar
