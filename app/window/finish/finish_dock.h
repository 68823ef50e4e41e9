#pragma once

#include <QObject>

namespace recitar {

class Actions;
class Cutting;
class Docks;
class Document;
class Equalising;
class Remastering;
class SettingsForms;

/// The panel for what follows the restoration: Remaster, the cut, the equaliser and the room. It
/// also tells what the source is.
class FinishDock : public QObject {
public:
    FinishDock(Document& document, Actions& actions, Docks& docks, SettingsForms& forms,
               Cutting& cutting, Equalising& equalising, Remastering& remastering);
};

} // namespace recitar
