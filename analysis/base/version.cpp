#include "analysis/base/version.h"

namespace recitar {

std::string_view version()
{
    return RECITAR_VERSION;
}

} // namespace recitar
