#pragma once

#include <QString>

#include <filesystem>
#include <vector>

namespace recitar {

class Document;

/// To and from text that can be shown, typed and stored, with no byte of the name lost.
std::filesystem::path toPath(const QString& name);
QString fromPath(const std::filesystem::path& path);

/// Where Recitar keeps files of its own. It may not exist yet.
QString dataFolder();

/// Where a person would look for files of the open recording: beside it, unless it is the example.
std::filesystem::path workingFolder(const Document& document);

} // namespace recitar
