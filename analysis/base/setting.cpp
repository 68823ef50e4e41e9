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
    return setting.numberForWord ? numberOr(setting, *setting.numberForWord)
                                 : std::get<double>(value(setting));
}

double Settings::numberOr(const Setting& setting, double forWord) const
{
    const Value held = value(setting);
    const double* number = std::get_if<double>(&held);
    return number != nullptr ? *number : forWord;
}

Settings Settings::only(std::span<const Setting> which) const
{
    std::set<std::string_view> names;
    std::ranges::transform(which, std::inserter(names, names.end()), &Setting::name);
    Settings some = *this;
    some.m_only = std::make_shared<const std::set<std::string_view>>(std::move(names));
    return some;
}

Settings::Value Settings::value(const Setting& setting) const
{
    if (m_only && !m_only->contains(setting.name)) {
        throw std::logic_error(std::string(setting.name) +
                               " is read by a step that does not declare it");
    }
    const auto found = m_changed.find(setting.name);
    return found != m_changed.end() ? found->second : valueOf(setting, setting.initial);
}

std::vector<Setting> together(std::initializer_list<std::span<const Setting>> lists)
{
    std::vector<Setting> all;
    for (const auto& list : lists) {
        all.insert(all.end(), list.begin(), list.end());
    }
    return all;
}

bool isAmong(const Setting& setting, std::span<const Setting> settings)
{
    return std::ranges::find(settings, setting.name, &Setting::name) != settings.end();
}

Settings withValuesOf(const Settings& other, std::span<const Setting> which, Settings settings)
{
    for (const Setting& setting : which) {
        settings.set(setting, other.text(setting));
    }
    return settings;
}

bool differIn(std::span<const Setting> which, const Settings& one, const Settings& other)
{
    return std::ranges::any_of(
        which, [&](const Setting& setting) { return one.text(setting) != other.text(setting); });
}

void checkRange(const Setting& upper, const Settings& settings, double seconds)
{
    const Setting& lower = *upper.exceeds;
    const double high = upper.isTime ? std::min(settings.numberOr(upper, seconds), seconds)
                                     : settings.number(upper);
    const double width = high - settings.numberOr(lower, 0);
    // The last term forgives the rounding of decimal fractions.
    if ((width > 0 && width >= upper.byAtLeast - 1e-9) ||
        (settings.is(lower, lower.initial) && settings.is(upper, upper.initial))) {
        return;
    }
    const auto named = [&](const Setting& end) {
        const std::string text = settings.text(end);
        return std::string(end.name) + " (" + text +
               (parseNumber(text) ? " " + std::string(end.unit) : "") + ")";
    };
    if (!upper.isTime) {
        throw UsageError(named(lower) + " must lie below " + named(upper));
    }
    throw UsageError(
        named(lower) + " and " + named(upper) + " must enclose " +
        (upper.byAtLeast > 0 ? "at least " + formatNumber(upper.byAtLeast) + " s" : "a part") +
        " of the recording");
}

} // namespace recitar
