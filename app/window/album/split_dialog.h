#pragma once

class QWidget;

namespace recitar {

class Actions;
class Dialogs;
class Document;
class Files;
class JobBoard;
class OpenAlbum;

/// Lets the user split the open side into several.
class Splitting {
public:
    Splitting(QWidget& window, Document& document, OpenAlbum& album, JobBoard& jobs,
              Actions& actions, Dialogs& dialogs, Files& files);
};

} // namespace recitar
