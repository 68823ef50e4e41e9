#include "app/cli/command.h"

namespace recitar::cli {

// Each is defined in the file of its name.
Command infoCommand();
Command pitchCommand();
Command restoreCommand();
Command albumCommand();
Command transformCommand();
Command envelopeCommand();
Command formantsCommand();
Command marksCommand();
Command measureCommand();
Command decomposeCommand();

const std::vector<Command>& commands()
{
    static const std::vector<Command> all{
        infoCommand(),     pitchCommand(), restoreCommand(), albumCommand(),     envelopeCommand(),
        formantsCommand(), marksCommand(), measureCommand(), decomposeCommand(), transformCommand(),
    };
    return all;
}

} // namespace recitar::cli
