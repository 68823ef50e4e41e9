#pragma once

namespace recitar {

std::optional<Voicing> voicingNamed(std::string_view name);

} // namespace recitar
