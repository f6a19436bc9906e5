// The child's side of a ChildProcess.
#pragma once

#include <cstdint>

#include "core/base/isolation.h"

namespace belvedere::core {

// A message on the leash is the number of bytes that the child wants to hold in all. It stands
// still until the parent answers with a byte. This number says that the system has no more.
using LeashMessage = std::uint64_t;
inline constexpr LeashMessage kOutOfMemory = UINT64_MAX;

// Whether it was sent.
bool SendOnLeash(int leash, LeashMessage message);

// Closes this descriptor and all higher ones.
void CloseFrom(int first);

// In a new process: reads a ChildJob from the channel, runs it, and exits.
[[noreturn]] void RunChild(int channel, int leash);

}  // namespace belvedere::core
