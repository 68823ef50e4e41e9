#pragma once

#include "tests/support/files.h"

#include <QProcess>

namespace recitar::test {

struct Outcome {
    int code = 0; ///< -1 after a crash.
    std::string output;
    std::string errors;
};

/// Runs the built recitar-cli in a folder. `prepare` may set the process up first.
inline Outcome runCli(const Folder& folder, const QStringList& arguments,
                      const std::function<void(QProcess&)>& prepare = {})
{
    QProcess process;
    process.setWorkingDirectory(qtPath(folder.path()));
    if (prepare) {
        prepare(process);
    }
    process.start(RECITAR_CLI, arguments);
    const bool exited = process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit;
    return {exited ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
            process.readAllStandardError().replace("\r\n", "\n").toStdString()};
}

} // namespace recitar::test
