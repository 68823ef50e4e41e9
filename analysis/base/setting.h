#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

namespace recitar {

/// The part of the work that a setting belongs to. Panels and help are grouped by it.
enum class Stage { Source, Preparation, Pitch, Envelope, Engine, Mix, Transform, Export };

/// The one declaration of a setting. The panel, `--set`, project files and validation come from it.
struct Setting {
    enum class Kind {
        Number,  ///< From `minimum` to `maximum`, or one of `words` (such as "auto" or "off").
        Integer, ///< The same, but whole.
        Choice,  ///< One of `words`.
        Toggle,  ///< "on" or "off".
        Path,    ///< A file's name, or empty.
        Text,    ///< Whatever `isValid` allows; `words` describes that.
    };

    enum class Scope {
        Shared,  ///< It would mean the same for another side.
        Side,    ///< It belongs to one side, so no preset or batch carries it to another.
        Version, ///< The version of a step. A project keeps its own, and no preset sets it.
    };

    std::string_view name;  ///< As in `--set`: "miller.window". The part before the dot groups it.
    std::string_view label; ///< As in the panel: "Window".
    Stage stage = Stage::Engine;
    Kind kind = Kind::Number;
    std::string_view unit;
    double minimum = 0;
    double maximum = 0;
    std::string_view words; ///< Separated by spaces.
    /// Further words, for a choice among the rows of a table.
    std::vector<std::string_view> (*tableWords)() = nullptr;
    bool (*isValid)(std::string_view) = nullptr;
    std::string_view initial; ///< The default, as a user would type it.
    /// "name=value", or "name=one|other": the setting has an effect only then. Empty: always.
    std::string_view appliesWhen;
    std::string_view help; ///< One line.
    /// For a step that is newer than a project format: the value under which a project that does
    /// not name the setting sounds as it did. Empty: the default.
    std::string_view inOlderProjects;
    Scope scope = Scope::Shared;
    /// A number is then a moment of the side, and moves with the sound when the speed changes.
    bool isTime = false;
    /// For the upper end of a range: the lower end, and how far below this it must lie.
    const Setting* exceeds = nullptr;
    double byAtLeast = 0;
    /// What Settings::number() answers while the value is a word.
    std::optional<double> numberForWord;
    /// Another setting, which takes the place of this one while it is not at its default.
    const Setting* overruledBy = nullptr;

    /// Another setting of the same stage, kind, range and conditions.
    constexpr Setting sibling(std::string_view newName, std::string_view newLabel,
                              std::string_view newInitial, std::string_view newHelp) const
    {
        Setting other = *this;
        std::tie(other.name, other.label, other.initial, other.help) =
            std::tie(newName, newLabel, newInitial, newHelp);
        return other;
    }

    /// Every word that the setting accepts.
    std::vector<std::string_view> choices() const;
    /// What it accepts, for help and errors: "0.01 to 0.2 s, or auto".
    std::string accepted() const;
};

/// A value for every setting: the one given, or else the declared default. Cheap to copy.
class Settings {
public:
    using Value = std::variant<double, std::string>;

    /// Throws UsageError, naming what is accepted, if the value does not suit the setting.
    void set(const Setting& setting, std::string_view text);
    void set(const Setting& setting, double number);

    /// The value as `set` would read it.
    std::string text(const Setting& setting) const;
    /// Whether the value is this word.
    bool is(const Setting& setting, std::string_view word) const;
    bool isOn(const Setting& setting) const { return is(setting, "on"); }
    /// For a setting that has no words, or has a numberForWord.
    double number(const Setting& setting) const;
    /// The number, or `forWord` where the value is a word such as "auto".
    double numberOr(const Setting& setting, double forWord) const;

    /// The same values for a step that declares `which`. Asking for any other is a fault of the
    /// program, and throws std::logic_error.
    Settings only(std::span<const Setting> which) const;

    bool operator==(const Settings& other) const { return m_changed == other.m_changed; }

private:
    Value value(const Setting& setting) const;

    /// Only what differs from the default, so that equal settings compare equal.
    std::map<std::string, Value, std::less<>> m_changed;
    std::shared_ptr<const std::set<std::string_view>> m_only; ///< Null for all.
};

/// One list after another.
std::vector<Setting> together(std::initializer_list<std::span<const Setting>> lists);

/// Whether one of `settings` has this one's name.
bool isAmong(const Setting& setting, std::span<const Setting> settings);

bool differIn(std::span<const Setting> which, const Settings& one, const Settings& other);

/// `settings`, with the values that `other` has for some of them.
Settings withValuesOf(const Settings& other, std::span<const Setting> which, Settings settings);

/// Throws UsageError if `upper` lies too low against the setting that it exceeds. Times count only
/// within a side of this many `seconds`, and a word stands for that end of it.
void checkRange(const Setting& upper, const Settings& settings, double seconds = 0);

} // namespace recitar
