#include "core/directed/panorama.h"

#include <algorithm>
#include <iterator>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core {
namespace {

// Runs reports in the order of their indices, each as soon as all before it have run.
class Reporter {
 public:
  Reporter(std::size_t count, Statistics& statistics,
           const std::function<void(const Statistics&)>& on_progress)
      : waiting_(count), statistics_(statistics), on_progress_(on_progress) {}

  void Finish(std::size_t index, Report report) {
    const std::lock_guard lock(mutex_);
    ++statistics_.passes;
    waiting_[index] = std::move(report);
    // A report that throws leaves its place empty, and so stops those after it.
    while (next_ < waiting_.size()) {
      const std::optional<Report> due = std::exchange(waiting_[next_], std::nullopt);
      if (!due) break;
      if (*due) (*due)();
      ++next_;
    }
    if (on_progress_) on_progress_(statistics_);
  }

 private:
  std::mutex mutex_;
  std::vector<std::optional<Report>> waiting_;  // By index: finished, and not yet run.
  std::size_t next_ = 0;                        // The index whose report is due.
  Statistics& statistics_;
  const std::function<void(const Statistics&)>& on_progress_;
};

}  // namespace

Statistics Explore(std::vector<Start> starts, const Pass& pass, const ExploreOptions& options) {
  Statistics statistics;
  while (!starts.empty()) {
    ++statistics.depth;
    Reporter reporter(starts.size(), statistics, options.on_progress);
    std::vector<std::vector<Start>> residuals(starts.size());
    std::vector<History> histories(starts.size());
    ParallelFor(starts.size(), [&](std::size_t i) {
      Poll();
      Branch branch(std::move(starts[i]), options.strategy);
      Report report;
      try {
        report = pass(branch);
        residuals[i] = branch.TakeResiduals();
      } catch (const Abandoned&) {
        // Algorithm 3.1: the principal branch starts again too.
        residuals[i] = branch.TakeResiduals();
        residuals[i].push_back({branch.principal(), branch.carried()});
      }
      if (options.history != nullptr) histories[i] = branch.history();
      reporter.Finish(i, std::move(report));
    });
    for (const History& splits : histories) {
      for (const SplitRecord& split : splits) options.history->push_back(split);
    }
    starts.clear();
    for (std::vector<Start>& run : residuals)
      std::move(run.begin(), run.end(), std::back_inserter(starts));
  }
  return statistics;
}

std::vector<Start> Separate(const TowerPtr& tower, const std::vector<Element>& carried,
                            History* history) {
  TowerPtr separable = tower;
  while (!ProvesSeparable(*separable)) separable = separable->parent();
  if (separable == tower) return {{tower, carried}};
  // The levels above the longest separable prefix are adjoined again, which takes their distinct
  // roots, and splits the levels below where the number of those varies.
  const std::vector<const Tower*> levels = tower->Levels();
  std::vector<Start> parts;
  const Pass pass = [&](Branch& branch) -> Report {
    for (std::size_t i = branch.ambient()->height(); i < levels.size(); ++i) {
      branch.Adjoin(levels[i]->name(), branch.Import(DefiningPolynomial(*levels[i])));
    }
    Start part{branch.principal(), {}};
    for (const Element& a : carried) part.carried.push_back(branch.Import(a));
    return [&parts, part] { parts.push_back(part); };
  };
  Explore({{separable, {}}}, pass, {.history = history});
  return parts;
}

TowerPtr VanishingFactor(const Element& a) {
  // The search goes depth first, and stops at the first factor.
  std::vector<Start> starts = Separate(a.tower(), {a});
  while (!starts.empty()) {
    Branch branch(std::move(starts.back()));
    starts.pop_back();
    const Element image = branch.carried().front();
    if (branch.IsZero(image)) return branch.principal();
    for (Start& start : branch.TakeResiduals()) starts.push_back(std::move(start));
  }
  throw std::logic_error("a unit has no vanishing factor");
}

}  // namespace belvedere::core
