#pragma once

#include <QString>

#include <optional>
#include <string_view>

// Values as text for people.
namespace recitar {

/// "1:02.35".
QString timeText(double seconds, int decimals = 2);

/// The seconds in "62.35", "1:02.35" or "1:01:02", with a point or a comma.
std::optional<double> parseTime(QString text);

/// "800" or "2.5k".
QString hertzText(double hz);

/// The nearest note of equal temperament with this A, and the cents from it: "B3 +35".
QString noteText(double hz, double referenceHz);

/// A byte that is not UTF-8, as in an old file's name, shows as \xE9.
QString toQString(std::string_view utf8);

/// A tooltip that wraps, and that shows `text` as it is even if it looks like markup.
QString plainTip(const QString& text);

/// `text` as a menu or a button would show it unchanged.
QString withoutMnemonics(QString text);

} // namespace recitar
