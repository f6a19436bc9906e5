// The instruction sets that the kernel was compiled for. The best is chosen at run time.
#pragma once

#include <string>
#include <vector>

namespace belvedere::kernel {

// Those that this processor has, the best first.
std::vector<std::string> InstructionSets();

// For tests, with no other thread at work: uses one of them while it lives. Transforms made under
// one instruction set mean nothing under another.
class ForcedInstructionSet {
 public:
  explicit ForcedInstructionSet(const std::string& name);
  ForcedInstructionSet(const ForcedInstructionSet&) = delete;
  ForcedInstructionSet& operator=(const ForcedInstructionSet&) = delete;
  ~ForcedInstructionSet();
};

// The one that calls go to.
std::string CurrentInstructionSet();

}  // namespace belvedere::kernel
