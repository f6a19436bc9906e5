#include "server/handlers/progress.h"

#include <chrono>
#include <stdexcept>
#include <utility>

namespace belvedere::server {
namespace {

constexpr std::chrono::milliseconds kProgressInterval(100);

v1::Progress::Count& CountOf(Progress::Unit unit, v1::Progress& counts) {
  switch (unit) {
    case Progress::Unit::kPrimes:
      return *counts.mutable_primes();
    case Progress::Unit::kFactorDegrees:
      return *counts.mutable_factor_degrees();
    case Progress::Unit::kPrecisionBits:
      return *counts.mutable_precision_bits();
    case Progress::Unit::kRoots:
      return *counts.mutable_roots();
  }
  throw std::logic_error("a report of progress has no unit");
}

}  // namespace

ProgressSender::ProgressSender(const Call& call, Send send)
    : call_(call),
      send_(std::move(send)),
      start_(call.options().clock()),
      watch_([this](const Progress& progress) { Hear(progress); }) {}

void ProgressSender::EndStage() {
  unsent_.Clear();
  SendIfDue(call_.options().clock());
}

void ProgressSender::Hear(const Progress& progress) {
  // The work does not wait for a client that is slow to read another message.
  const std::unique_lock lock(turn_, std::try_to_lock);
  if (!lock) return;
  v1::Progress::Count& count = CountOf(progress.unit, unsent_);
  count.set_done(progress.done);
  count.set_most(progress.most);
  const Time now = call_.options().clock();
  if (now - start_ >= kProgressInterval) SendIfDue(now);
}

void ProgressSender::SendIfDue(Time now) {
  if (last_sent_ && now - *last_sent_ < kProgressInterval) return;
  last_sent_ = now;
  send_(std::exchange(unsent_, {}));
}

}  // namespace belvedere::server
