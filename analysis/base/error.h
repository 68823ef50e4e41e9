#pragma once

#include <stdexcept>

namespace recitar {

/// A failure whose message is fit for a user: it names the file, the cause and, for text, the line.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The request itself is wrong: an unknown setting, a value out of range, an unknown extension.
class UsageError : public Error {
public:
    using Error::Error;
};

/// Unwinds work that was asked to stop. It is not an Error, because nothing failed.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

} // namespace recitar
