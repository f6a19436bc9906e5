// Tells the client of a streaming call how far its work has come.
#pragma once

#include <functional>
#include <mutex>
#include <optional>

#include "belvedere/progress.h"
#include "belvedere/v1/program.pb.h"
#include "server/handlers/call.h"
#include "server/handlers/handlers.h"

namespace belvedere::server {

// While it lives, it gathers the library's reports on this thread, and sends the latest of each
// unit at most ten times a second. A short call sends none.
class ProgressSender {
 public:
  using Send = std::function<void(const v1::Progress&)>;

  ProgressSender(const Call& call, Send send);

  // Reports come from any thread at work. One that writes anything else to the stream holds this.
  [[nodiscard]] std::unique_lock<std::mutex> TakeTurn() { return std::unique_lock(turn_); }
  // For the holder of the turn, when a stage of the work has ended. It forgets the counts, and
  // sends a report without any if one is due.
  void EndStage();

 private:
  void Hear(const Progress& progress);
  void SendIfDue(Time now);

  const Call& call_;
  const Send send_;
  const Time start_;
  std::mutex turn_;  // Guards the stream, and the next two.
  std::optional<Time> last_sent_;
  v1::Progress unsent_;
  ProgressWatch watch_;
};

// For a stream of `progress` and then one `result`, which `work` gives.
template <class Response, class Work>
void SendProgressAndResult(const Call& call, const handlers::Send<Response>& send,
                           const Work& work) {
  const ProgressSender sender(call, [&](const v1::Progress& progress) {
    Response event;
    *event.mutable_progress() = progress;
    send(event);
  });
  Response last;
  *last.mutable_result() = work();
  send(last);
}

}  // namespace belvedere::server
