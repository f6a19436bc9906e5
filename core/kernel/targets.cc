#include "core/kernel/targets.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/targets.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

namespace belvedere::kernel::HWY_NAMESPACE {
namespace {

std::int64_t Target() { return HWY_TARGET; }

}  // namespace
}  // namespace belvedere::kernel::HWY_NAMESPACE

#if HWY_ONCE
namespace belvedere::kernel {

HWY_EXPORT(Target);

std::vector<std::string> InstructionSets() {
  std::vector<std::string> names;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    names.emplace_back(hwy::TargetName(target));
  }
  return names;
}

ForcedInstructionSet::ForcedInstructionSet(const std::string& name) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (name == hwy::TargetName(target)) hwy::SetSupportedTargetsForTest(target);
  }
}

ForcedInstructionSet::~ForcedInstructionSet() { hwy::SetSupportedTargetsForTest(0); }

std::string CurrentInstructionSet() { return hwy::TargetName(HWY_DYNAMIC_DISPATCH(Target)()); }

}  // namespace belvedere::kernel
#endif
