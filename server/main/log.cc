#include "server/main/log.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/time/time.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>

#include "proto/text.h"

namespace belvedere::server {
namespace {

constexpr std::size_t kMostWaitingLines = 1 << 16;
constexpr std::chrono::milliseconds kWriteInterval(20);

// Leaves out a member that is empty.
void AddText(std::string& line, const char* key, std::string_view text) {
  if (text.empty()) return;
  absl::StrAppend(&line, ",\"", key, "\":\"");
  for (const char c : wire::ToUtf8(text)) {
    if (static_cast<unsigned char>(c) < ' ' || c == '"' || c == '\\' || c == '\x7f') {
      absl::StrAppendFormat(&line, "\\u%04x", c);
    } else {
      line += c;
    }
  }
  line += '"';
}

void AddCall(std::string& line, const CallReport& call) {
  AddText(line, "method", call.method);
  AddText(line, "code", CodeName(call.code));
  AddText(line, "reason", call.reason);
  AddText(line, "error", call.fault);
  AddText(line, "identity", call.identity);
  AddText(line, "peer", call.peer);
  AddText(line, "session", call.session_id);
  absl::StrAppend(&line, ",\"queue_us\":", call.waited.count() / 1000,
                  ",\"total_us\":", call.lasted.count() / 1000,
                  ",\"request_bytes\":", call.request_bytes,
                  ",\"response_bytes\":", call.response_bytes);
}

}  // namespace

Log::Log(int descriptor)
    : descriptor_(descriptor), writer_([this](const std::stop_token& stop) { WriteUntil(stop); }) {}

Log::~Log() = default;

void Log::Add(Event event) {
  const std::scoped_lock lock(mutex_);
  if (lines_.size() == kMostWaitingLines) {
    ++dropped_;
    return;
  }
  lines_.push_back({std::chrono::system_clock::now(), std::move(event)});
  if (lines_.size() == 1) filled_.notify_one();
}

void Log::WriteUntil(const std::stop_token& stop) {
  std::vector<Line> lines;
  std::string text;
  while (true) {
    {
      std::unique_lock lock(mutex_);
      if (!filled_.wait(lock, stop, [&] { return !lines_.empty(); })) return;
      // One write for many lines.
      filled_.wait_for(lock, stop, kWriteInterval, [] { return false; });
      lines.swap(lines_);
    }
    for (const Line& line : lines) {
      absl::StrAppend(&text, R"({"time":")",
                      absl::FormatTime("%Y-%m-%dT%H:%M:%E6SZ", absl::FromChrono(line.time),
                                       absl::UTCTimeZone()),
                      "\"");
      if (const auto* call = std::get_if<CallReport>(&line.event)) {
        AddCall(text, *call);
      } else {
        AddText(text, "warning", std::get<std::string>(line.event));
      }
      text += "}\n";
    }
    Write(text, stop);
    lines.clear();
    text.clear();
  }
}

// In whole lines, and no more at a time than a pipe with any room takes without blocking.
void Log::Write(std::string_view text, const std::stop_token& stop) const {
  constexpr int kPatienceMilliseconds = 500;
  while (!text.empty()) {
    pollfd room = {descriptor_, POLLOUT, 0};
    if (poll(&room, 1, kPatienceMilliseconds) <= 0) {
      if (stop.stop_requested()) return;
      continue;
    }
    const std::size_t last = std::min<std::size_t>(text.rfind('\n', PIPE_BUF - 1), PIPE_BUF - 1);
    const ssize_t count = write(descriptor_, text.data(), last + 1);
    if (count < 0 && errno != EAGAIN && errno != EINTR) return;
    text.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

std::string_view CodeName(int code) {
  static constexpr std::array<std::string_view, 17> kNames = {"OK",
                                                              "CANCELLED",
                                                              "UNKNOWN",
                                                              "INVALID_ARGUMENT",
                                                              "DEADLINE_EXCEEDED",
                                                              "NOT_FOUND",
                                                              "ALREADY_EXISTS",
                                                              "PERMISSION_DENIED",
                                                              "RESOURCE_EXHAUSTED",
                                                              "FAILED_PRECONDITION",
                                                              "ABORTED",
                                                              "OUT_OF_RANGE",
                                                              "UNIMPLEMENTED",
                                                              "INTERNAL",
                                                              "UNAVAILABLE",
                                                              "DATA_LOSS",
                                                              "UNAUTHENTICATED"};
  return kNames.at(code);
}

}  // namespace belvedere::server
