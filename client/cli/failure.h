// How the programs fail.
#pragma once

#include <exception>
#include <functional>
#include <iostream>
#include <stdexcept>
#include <string>

namespace belvedere::cli {

enum class ExitStatus {
  kSuccess = 0,
  kRefused = 1,  // The input was refused, or passed a limit.
  kWrongUsage = 2,
  kServerFailed = 3,  // Or could not be reached.
};

// A failure that a program finds itself. The service's come as client::CallError.
class Failure : public std::runtime_error {
 public:
  // `place` is a file, or a position in one, if the fault lies there.
  Failure(ExitStatus status, const std::string& message, const std::string& place = "")
      : std::runtime_error(place.empty() ? message : place + ": " + message),
        status_(status),
        placed_(!place.empty()) {}

  ExitStatus status() const { return status_; }
  // "place: message", with the program's name if there is no place.
  std::string Line(const std::string& program) const {
    return placed_ ? what() : program + ": " + what();
  }

 private:
  ExitStatus status_;
  bool placed_;  // Whether what() begins with a place.
};

[[noreturn]] inline void WrongUsage(const std::string& message) {
  throw Failure(ExitStatus::kWrongUsage, message);
}

[[noreturn]] inline void Refuse(const std::string& place, const std::string& why) {
  throw Failure(ExitStatus::kRefused, why, place);
}

// The exit status of `body`. What it throws is reported on standard error.
inline int RunProgram(const std::string& program, const std::function<void()>& body) {
  try {
    body();
    return 0;
  } catch (const Failure& failure) {
    std::cerr << failure.Line(program) << '\n';
    return static_cast<int>(failure.status());
  } catch (const std::exception& error) {
    std::cerr << program << ": " << error.what() << '\n';
    return static_cast<int>(ExitStatus::kRefused);
  }
}

}  // namespace belvedere::cli
