#include "app/window/workbench.h"

#include "analysis/base/error.h"

namespace recitar {

Workbench::Workbench(QMainWindow& empty) : window(empty)
{
    QObject::connect(&jobs, &JobBoard::failed, &messages,
                     qOverload<const QString&>(&Messages::warn));
    QObject::connect(&jobs, &JobBoard::recovered, &messages, &Messages::retract);
    QObject::connect(&document, &Document::refused, &messages, [this](const QString& cause) {
        if (!cause.isEmpty()) {
            messages.attempt([&] { throw Error(cause.toStdString()); });
        }
    });
}

Workbench::~Workbench()
{
    // An editor that loses the focus reports its value, so that must come first.
    if (QWidget* focused = window.focusWidget()) {
        focused->clearFocus();
    }
}

bool Workbench::close()
{
    actions.finishTyping();
    const bool agreed = exports.mayClose() && saving.mayDiscard();
    recovery.setClosed(agreed);
    return agreed;
}

} // namespace recitar
