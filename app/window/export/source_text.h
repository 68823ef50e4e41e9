#pragma once

#include <QString>

#include <string_view>

namespace recitar {

struct SourceInfo;

/// "Title" for "title".
QString tagLabel(std::string_view name);

/// Container, coding, rate and channels, on one line.
QString formatText(const SourceInfo& info);
/// The same, and then a line for each tag, Broadcast Wave field and cue point. It is plain text.
QString sourceText(const SourceInfo& info);

} // namespace recitar
