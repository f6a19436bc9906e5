// What a person at a terminal can do and see while the command works.
#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <ostream>
#include <stop_token>
#include <string>
#include <thread>

namespace belvedere::command {

// One for the process, made before any other thread. It takes over SIGINT, and if standard error is
// a terminal, it stands behind the two streams so that a line of progress never mixes with them.
class Console {
 public:
  Console(std::ostream& out, std::ostream& err);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  // Until End, the first Ctrl-C stops this token. Any other ends the process.
  std::stop_token Begin();
  void End();
  // Adds to the line of progress. The end of a `passing` detail is never reported, so it is shown
  // for a few seconds only.
  void Report(std::string detail, std::string passing);

  // Ends the process by SIGINT if that is what stopped the last work, as a shell expects.
  void ExitIfInterrupted();

 private:
  class Relay;
  using Clock = std::chrono::steady_clock;

  void AwaitSignals(const std::stop_token& stop);
  void ShowProgress(const std::stop_token& stop);
  // Removes the line of progress. The caller holds screen_mutex_.
  void Erase();

  std::mutex work_mutex_;                 // Never held while writing, which may block.
  std::optional<std::stop_source> work_;  // Set from Begin to End.
  bool interrupted_ = false;              // Since the last Begin.

  std::mutex screen_mutex_;  // Guards the streams, and the members up to the threads.
  std::optional<Clock::time_point> start_;  // Of the work in progress.
  Clock::time_point last_output_;
  std::string detail_;          // From Report.
  std::string passing_;         // Likewise.
  Clock::time_point reported_;  // When those two came.
  bool in_line_ = false;        // The output so far does not end a line.
  bool shown_ = false;          // The line of progress is on the screen.
  std::unique_ptr<Relay> out_;  // Both null unless standard error is a terminal.
  std::unique_ptr<Relay> err_;

  std::jthread signals_;
  std::jthread progress_;
};

}  // namespace belvedere::command
