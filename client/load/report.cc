#include "client/load/report.h"

#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>

#include <array>
#include <utility>
#include <vector>

namespace belvedere::load {
namespace {

constexpr std::array<std::pair<const char*, double>, 4> kQuantiles = {
    {{"p50", 0.5}, {"p99", 0.99}, {"p99.9", 0.999}, {"max", 1}}};

std::vector<std::pair<std::string, Latencies>> KindsAndAll(const Tally& tally) {
  std::vector<std::pair<std::string, Latencies>> rows;
  Latencies all;
  for (const auto& [kind, latencies] : tally.latencies)
    all.Add(rows.emplace_back(kind, latencies).second);
  rows.emplace_back("all", all);
  return rows;
}

std::uint64_t Total(const std::map<std::string, std::uint64_t>& reasons) {
  std::uint64_t total = 0;
  for (const auto& [why, count] : reasons) total += count;
  return total;
}

double PerSecond(const Latencies& latencies, const Tally& tally) {
  return static_cast<double>(latencies.count()) / tally.elapsed.count();
}

}  // namespace

std::string TextReport(const Tally& tally) {
  std::string text = absl::StrFormat("%-9s %10s %10s", "", "right", "a second");
  for (const auto& [name, share] : kQuantiles) absl::StrAppendFormat(&text, " %7s ms", name);
  for (const auto& [kind, latencies] : KindsAndAll(tally)) {
    absl::StrAppendFormat(&text, "\n%-9s %10d %10.1f", kind, latencies.count(),
                          PerSecond(latencies, tally));
    for (const auto& [name, share] : kQuantiles)
      absl::StrAppendFormat(&text, " %10.3f", 1e3 * latencies.Quantile(share).count());
  }
  absl::StrAppendFormat(
      &text,
      "\n\n%.1f s: %d wrong, %d failed, %d unsent; the longest wait for an answer was %.3f s\n",
      tally.elapsed.count(), Total(tally.wrong), Total(tally.failed), tally.unsent,
      tally.longest_wait.count());
  for (const auto& [why, count] : tally.wrong)
    absl::StrAppendFormat(&text, "wrong  %8d  %s\n", count, why);
  for (const auto& [why, count] : tally.failed)
    absl::StrAppendFormat(&text, "failed %8d  %s\n", count, why);
  return text;
}

std::string JsonReport(const Tally& tally) {
  nlohmann::ordered_json report = {{"seconds", tally.elapsed.count()},
                                   {"wrong", Total(tally.wrong)},
                                   {"failed", Total(tally.failed)},
                                   {"unsent", tally.unsent},
                                   {"longest_wait_seconds", tally.longest_wait.count()},
                                   {"why_wrong", tally.wrong},
                                   {"why_failed", tally.failed}};
  for (const auto& [kind, latencies] : KindsAndAll(tally)) {
    auto& row = report["kinds"][kind] = {{"right", latencies.count()},
                                         {"per_second", PerSecond(latencies, tally)}};
    for (const auto& [name, share] : kQuantiles)
      row["latency_seconds"][name] = latencies.Quantile(share).count();
  }
  return report.dump() + '\n';
}

}  // namespace belvedere::load
