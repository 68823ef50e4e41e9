#include "app/window/files/paths.h"

#include "analysis/base/system/system.h"
#include "analysis/io/text/typed_path.h"
#include "app/document/document.h"

#include <QDir>
#include <QStandardPaths>

namespace fs = std::filesystem;

namespace recitar {

fs::path toPath(const QString& name)
{
    return os::pathOfBytes(unescapedName(name.toStdString()));
}

QString fromPath(const fs::path& path)
{
    return QString::fromStdString(escapedName(path.generic_string()));
}

QString dataFolder()
{
    return fromPath(os::dataFolder() / "recitar");
}

fs::path workingFolder(const Document& document)
{
    if (document.isOpen() && document.side().audioPath.parent_path() != toPath(dataFolder())) {
        return document.side().audioPath.parent_path();
    }
    const QString music = QStandardPaths::writableLocation(QStandardPaths::MusicLocation);
    return toPath(QDir(music).exists() ? music : QDir::homePath());
}

} // namespace recitar
