#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace recitar {

/// A JSON object as its leaves, by path in lower case: {"a": {"b": 1}} has 1 under "a/b". An array
/// is a leaf if it holds only numbers. In a list of objects that stands in the outermost one,
/// {"a": [{"b": 1}]} has the place, 0, under "a/0" and 1 under "a/0/b". Nulls and other arrays are
/// left out. True and false are "on" and "off".
using FlatJson = std::map<std::string, std::variant<double, std::string, std::vector<float>>>;

/// Takes little more memory than the text. Throws Error for wrong syntax, naming the line, for a
/// key given twice, and for deep nesting.
FlatJson parseJson(std::string_view text);

/// UTF-8 text as a JSON string, with its quotes.
std::string jsonString(std::string_view text);

} // namespace recitar
