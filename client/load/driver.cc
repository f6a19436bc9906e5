#include "client/load/driver.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>
#include <vector>

namespace belvedere::load {
namespace {

// Bucket k holds the latencies up to kRatio^k seconds.
constexpr double kRatio = 1.01;

class Run {
 public:
  Run(const Schedule& schedule, std::stop_token stop)
      : schedule_(schedule), stop_(std::move(stop)) {}

  Tally Work(const std::function<Outcome()>& operate) {
    Tally tally;
    Seconds waiting_since = Seconds::max();
    while (const std::optional<Seconds> due = Next()) {
      const Outcome outcome = operate();
      const Seconds end = Now();
      tally.Count(outcome);
      waiting_since = std::min(waiting_since, *due);
      tally.longest_wait = std::max(tally.longest_wait, end - waiting_since);
      if (outcome.verdict == Outcome::Verdict::kRight) {
        tally.latencies[outcome.kind].Add(end - *due);
        waiting_since = Seconds::max();
      } else if (!schedule_.rate) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));  // A refusal can be very quick.
      }
    }
    return tally;
  }

  Seconds Now() const { return std::chrono::steady_clock::now() - start_; }

  std::uint64_t Unsent() const {
    if (!schedule_.rate || !schedule_.time || stop_.stop_requested()) return 0;
    const auto due =
        static_cast<std::uint64_t>(std::ceil(schedule_.time->count() * *schedule_.rate));
    return std::max(std::min(due, schedule_.count.value_or(due)), sent_.load()) - sent_;
  }

 private:
  // Waits until the next operation is due, and says when that was.
  std::optional<Seconds> Next() {
    const std::uint64_t index = taken_++;
    const Seconds due =
        schedule_.rate ? Seconds(static_cast<double>(index) / *schedule_.rate) : Now();
    if (schedule_.count && index >= *schedule_.count) return std::nullopt;
    if (schedule_.time && std::max(due, Now()) >= *schedule_.time) return std::nullopt;
    while (!stop_.stop_requested() && Now() < due)
      std::this_thread::sleep_for(std::min(due - Now(), Seconds(0.1)));
    if (stop_.stop_requested()) return std::nullopt;
    ++sent_;
    return due;
  }

  const Schedule& schedule_;
  const std::stop_token stop_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<std::uint64_t> taken_ = 0;
  std::atomic<std::uint64_t> sent_ = 0;
};

}  // namespace

void Latencies::Add(Seconds latency) {
  ++buckets_[static_cast<int>(
      std::ceil(std::log(std::max(latency.count(), 1e-9)) / std::log(kRatio)))];
  ++count_;
  longest_ = std::max(longest_, latency);
}

void Latencies::Add(const Latencies& others) {
  for (const auto& [bucket, count] : others.buckets_) buckets_[bucket] += count;
  count_ += others.count_;
  longest_ = std::max(longest_, others.longest_);
}

Seconds Latencies::Quantile(double share) const {
  std::uint64_t seen = 0;
  for (const auto& [bucket, count] : buckets_) {
    seen += count;
    if (static_cast<double>(seen) >= share * static_cast<double>(count_)) {
      return std::min(longest_, Seconds(std::pow(kRatio, bucket)));
    }
  }
  return longest_;
}

void Tally::Count(const Outcome& outcome) {
  if (outcome.verdict == Outcome::Verdict::kRight) return;
  ++(outcome.verdict == Outcome::Verdict::kWrong
         ? wrong
         : failed)[std::string(outcome.kind) + ": " + outcome.why];
}

void Tally::Add(const Tally& other) {
  for (const auto& [kind, times] : other.latencies) latencies[kind].Add(times);
  for (const auto& [why, count] : other.wrong) wrong[why] += count;
  for (const auto& [why, count] : other.failed) failed[why] += count;
  longest_wait = std::max(longest_wait, other.longest_wait);
}

Tally Drive(const Schedule& schedule, const std::function<Outcome(std::size_t)>& operate,
            const std::stop_token& stop) {
  Run run(schedule, stop);
  std::vector<Tally> tallies(schedule.clients);
  {
    std::vector<std::jthread> threads;
    threads.reserve(schedule.clients);
    for (std::size_t i = 0; i < schedule.clients; ++i) {
      threads.emplace_back([&, i] { tallies[i] = run.Work([&] { return operate(i); }); });
    }
  }
  Tally total;
  total.elapsed = run.Now();
  total.unsent = run.Unsent();
  for (const Tally& tally : tallies) total.Add(tally);
  return total;
}

}  // namespace belvedere::load
