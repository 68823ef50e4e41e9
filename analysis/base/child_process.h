#pragma once

#include <sys/types.h>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace recitar {

/// Another program, found on PATH and run without a shell, whose output is read as it comes.
class ChildProcess {
public:
    explicit ChildProcess(std::vector<std::string> arguments);
    /// Kills it if it still runs.
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    bool started() const { return m_started; }
    /// Fills `bytes` from its standard output, short only at the end. Returns how many.
    std::size_t read(std::span<char> bytes);
    /// Waits for its end. Returns whether it succeeded.
    bool finish();
    /// The beginning of what it wrote to standard error.
    const std::string& complaints() const { return m_complaints; }

private:
    static constexpr std::size_t longestComplaint = 4096;

    std::intptr_t m_id = -1; ///< Or its handle.
    bool m_started = false;
    int m_output = -1;
    int m_errors = -1;
    std::string m_complaints;
};

} // namespace recitar
