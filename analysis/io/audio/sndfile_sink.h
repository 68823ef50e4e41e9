#pragma once

#include "analysis/base/range.h"

#include <sndfile.h>

namespace recitar {

/// libsndfile loses the errors of some of its writes, so all of them pass through here.
struct SndfileSink {
    int descriptor = -1;
    Index start = 0; ///< Of what libsndfile writes.
    Index place = 0; ///< From there.
    int error = 0;   ///< The errno of the first write that failed.

    /// For sf_open_virtual, whose data must be a SndfileSink.
    static SF_VIRTUAL_IO functions();
};

} // namespace recitar
