#pragma once

class QAction;
class QMainWindow;

namespace recitar {

class Actions;
class Document;
class JobBoard;

/// Lets the user correct the speed of the transfer.
class Speed {
public:
    Speed(QMainWindow& window, Document& document, JobBoard& jobs, Actions& actions);

    QAction& action() const { return *m_action; }

private:
    QAction* m_action = nullptr;
};

} // namespace recitar
