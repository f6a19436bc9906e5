// How the command fails.
#pragma once

#include <stdexcept>
#include <string>

namespace belvedere::command {

enum class ExitStatus {
  kSuccess = 0,
  kRefused = 1,  // The input was refused, or passed a limit.
  kWrongUsage = 2,
  kServerFailed = 3,  // Or could not be reached.
};

// A failure that the command finds itself. The service's come as client::CallError.
class Failure : public std::runtime_error {
 public:
  // what() is "place: message", or empty if there is nothing to say.
  Failure(ExitStatus status, const std::string& message, const std::string& place = "belvedere")
      : std::runtime_error(message.empty() ? "" : place + ": " + message), status_(status) {}

  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

[[noreturn]] inline void WrongUsage(const std::string& message) {
  throw Failure(ExitStatus::kWrongUsage, message);
}

}  // namespace belvedere::command
