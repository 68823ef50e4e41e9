#pragma once

#include <QStringList>

#include <filesystem>
#include <vector>

#include <string_view>

namespace recitar {

class Settings;
struct SourceInfo;

/// "Title" for "title".
QString tagLabel(std::string_view name);

/// Container, coding, rate and channels, on one line.
QString formatText(const SourceInfo& info);
/// The same, and then a line for each tag, Broadcast Wave field and cue point. It is plain text.
QString sourceText(const SourceInfo& info);

/// The mix and the engine, as a sentence.
QString mixText(const Settings& settings);

/// The names of the first few, and how many more there are.
QStringList namesOf(const std::vector<std::filesystem::path>& paths);

} // namespace recitar
