#include "core/lang/run/meter.h"

#include <algorithm>

#include "core/base/context.h"

namespace belvedere::core::lang {

void Meter::Check() {
  constexpr std::uint64_t kStepsBetweenPolls = 1 << 14;
  CheckLimit(static_cast<double>(steps_), &Limits::max_steps, "the number of steps");
  Poll();
  checkpoint_ = std::min(steps_ + kStepsBetweenPolls, CurrentLimits().max_steps);
}

}  // namespace belvedere::core::lang
