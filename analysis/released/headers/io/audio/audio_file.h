#pragma once

namespace recitar {

/// The rate at which a file is read: its own, unless that has no room for the highs that
/// horn.extend adds and export.rate has.
int workingRate(int fileRate, const Settings& settings);

/// readSource() at that rate.
Source readAudio(const std::filesystem::path& path, const Settings& settings,
                 const Progress& progress = {});

} // namespace recitar
