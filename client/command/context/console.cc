#include "client/command/context/console.h"

#include <pthread.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <streambuf>
#include <string_view>
#include <utility>

namespace belvedere::command {
namespace {

// The line of progress is drawn at this interval, once there has been no output for kPatience.
constexpr std::chrono::milliseconds kRedrawInterval(250);
constexpr std::chrono::seconds kPatience(1);
constexpr std::string_view kClearLine = "\r\033[K";

sigset_t Interrupt() {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGINT);
  return set;
}

void DieOfInterrupt() {
  const sigset_t set = Interrupt();
  pthread_sigmask(SIG_UNBLOCK, &set, nullptr);
  static_cast<void>(std::raise(SIGINT));
}

bool CanRedraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && terminal != nullptr && std::string_view(terminal) != "dumb";
}

}  // namespace

// Takes the place of a stream's buffer, and erases the line of progress before anything is written.
class Console::Relay : public std::streambuf {
 public:
  Relay(Console& console, std::ostream& stream)
      : console_(console), stream_(stream), target_(stream.rdbuf(this)) {}
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay() override { stream_.rdbuf(target_); }

  // Writes straight to the terminal. The caller holds the lock of the screen.
  void Write(std::string_view text) {
    target_->sputn(text.data(), static_cast<std::streamsize>(text.size()));
    target_->pubsync();
  }

 private:
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    const std::scoped_lock lock(console_.screen_mutex_);
    console_.Erase();
    console_.last_output_ = Clock::now();
    if (count > 0) console_.in_line_ = text[count - 1] != '\n';
    return target_->sputn(text, count);
  }

  int_type overflow(int_type c) override {
    const char letter = traits_type::to_char_type(c);
    return c == traits_type::eof() || xsputn(&letter, 1) == 1 ? traits_type::not_eof(c)
                                                              : traits_type::eof();
  }

  int sync() override {
    const std::scoped_lock lock(console_.screen_mutex_);
    return target_->pubsync();
  }

  Console& console_;
  std::ostream& stream_;
  std::streambuf* target_;
};

Console::Console(std::ostream& out, std::ostream& err) {
  // A shell starts a job in the background with SIGINT ignored, and then it stays so.
  struct sigaction action = {};
  sigaction(SIGINT, nullptr, &action);
  if (action.sa_handler != SIG_IGN) {
    const sigset_t set = Interrupt();
    pthread_sigmask(SIG_BLOCK, &set, nullptr);
    signals_ = std::jthread([this](const std::stop_token& stop) { AwaitSignals(stop); });
  }
  if (!CanRedraw()) return;
  out_ = std::make_unique<Relay>(*this, out);
  err_ = std::make_unique<Relay>(*this, err);
  progress_ = std::jthread([this](const std::stop_token& stop) { ShowProgress(stop); });
}

Console::~Console() {
  End();
  // The signal only wakes that thread, which then sees that it is to stop.
  if (signals_.request_stop()) pthread_kill(signals_.native_handle(), SIGINT);
}

std::stop_token Console::Begin() {
  if (const std::scoped_lock lock(screen_mutex_); err_ != nullptr) {
    start_ = last_output_ = Clock::now();
    detail_.clear();
    passing_.clear();
  }
  const std::scoped_lock lock(work_mutex_);
  interrupted_ = false;
  return work_.emplace().get_token();
}

void Console::End() {
  const std::scoped_lock lock(screen_mutex_, work_mutex_);
  Erase();
  start_.reset();
  work_.reset();
}

void Console::Report(std::string detail, std::string passing) {
  const std::scoped_lock lock(screen_mutex_);
  detail_ = std::move(detail);
  passing_ = std::move(passing);
  reported_ = Clock::now();
}

void Console::ExitIfInterrupted() {
  End();
  if (const std::scoped_lock lock(work_mutex_); interrupted_) DieOfInterrupt();
}

void Console::AwaitSignals(const std::stop_token& stop) {
  const sigset_t set = Interrupt();
  for (int number = 0; sigwait(&set, &number) == 0 && !stop.stop_requested();) {
    const std::scoped_lock lock(work_mutex_);
    interrupted_ = true;
    if (!work_ || !work_->request_stop()) DieOfInterrupt();
  }
}

void Console::ShowProgress(const std::stop_token& stop) {
  std::condition_variable_any never;
  std::unique_lock lock(screen_mutex_);
  while (!never.wait_for(lock, stop, kRedrawInterval, [&] { return stop.stop_requested(); })) {
    // A job in the background would write over what its owner types.
    if (!start_ || in_line_ || Clock::now() - last_output_ < kPatience ||
        tcgetpgrp(STDERR_FILENO) != getpgrp())
      continue;
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - *start_);
    constexpr std::chrono::seconds kPassingLasts(3);
    if (Clock::now() - reported_ > kPassingLasts) passing_.clear();
    err_->Write(std::string(kClearLine) + "working for " + std::to_string(seconds.count()) + " s" +
                detail_ + passing_ + " (Ctrl-C cancels)");
    shown_ = true;
  }
}

void Console::Erase() {
  if (std::exchange(shown_, false)) err_->Write(kClearLine);
}

}  // namespace belvedere::command
