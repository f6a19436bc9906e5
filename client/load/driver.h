// Runs operations from many threads, on a schedule, and counts their times and outcomes.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

namespace belvedere::load {

using Seconds = std::chrono::duration<double>;

// Its memory does not grow with the count.
class Latencies {
 public:
  void Add(Seconds latency);
  void Add(const Latencies& others);

  std::uint64_t count() const { return count_; }
  // The least latency that this share of them does not exceed, overstated by 1% at most.
  Seconds Quantile(double share) const;

 private:
  std::map<int, std::uint64_t> buckets_;
  std::uint64_t count_ = 0;
  Seconds longest_{};
};

struct Outcome {
  // A failure is the lack of an answer, as when the server is overloaded or away.
  enum class Verdict { kRight, kWrong, kFailed };

  std::string_view kind;
  Verdict verdict = Verdict::kRight;
  std::string why = {};
};

struct Schedule {
  std::size_t clients = 1;
  // Operations a second, of all clients together. With none, each starts its next as its last ends.
  std::optional<double> rate;
  // The run ends at whichever comes first.
  std::optional<std::uint64_t> count;
  std::optional<Seconds> time;
};

struct Tally {
  void Count(const Outcome& outcome);
  void Add(const Tally& other);

  // Of right answers, by kind. At a fixed rate they count from when the operation was due.
  std::map<std::string_view, Latencies> latencies;
  // By their reasons.
  std::map<std::string, std::uint64_t> wrong;
  std::map<std::string, std::uint64_t> failed;
  // Operations that fell due, but that no client was free for before the time was up.
  std::uint64_t unsent = 0;
  // The longest that a client went from asking to its next right answer.
  Seconds longest_wait{};
  Seconds elapsed{};
};

// `operate` is given the number of a client, and does not throw.
Tally Drive(const Schedule& schedule, const std::function<Outcome(std::size_t)>& operate,
            const std::stop_token& stop = {});

}  // namespace belvedere::load
