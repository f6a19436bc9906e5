#include "belvedere/progress.h"

#include <mutex>
#include <stdexcept>
#include <utility>

#include "core/base/context.h"

namespace belvedere {
namespace {

Progress::Unit PublicUnit(core::Progress::Unit unit) {
  switch (unit) {
    case core::Progress::Unit::kPrimes:
      return Progress::Unit::kPrimes;
    case core::Progress::Unit::kFactorDegrees:
      return Progress::Unit::kFactorDegrees;
    case core::Progress::Unit::kPrecisionBits:
      return Progress::Unit::kPrecisionBits;
    case core::Progress::Unit::kRoots:
      return Progress::Unit::kRoots;
  }
  throw std::logic_error("a report of progress has no unit");
}

}  // namespace

struct ProgressWatch::State {
  explicit State(std::function<void(const Progress&)> function)
      : hear(std::move(function)), listener([this](const core::Progress& p) { Relay(p); }) {}

  void Relay(const core::Progress& progress) {
    const std::unique_lock lock(turn, std::try_to_lock);
    if (!lock || !hear) return;
    const core::ProgressListener deaf(nullptr);  // To what `hear` itself computes.
    hear({PublicUnit(progress.unit), progress.done, progress.most});
  }

  std::function<void(const Progress&)> hear;
  std::mutex turn;
  core::ProgressListener listener;
};

ProgressWatch::ProgressWatch(std::function<void(const Progress&)> hear)
    : state_(std::make_unique<State>(std::move(hear))) {}

ProgressWatch::~ProgressWatch() = default;

}  // namespace belvedere
