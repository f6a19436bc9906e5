// Runs work that cannot poll in a child process, which can be killed.
#pragma once

#include <functional>
#include <string>

namespace belvedere::core {

// The result of `work`, which runs in a fork of this process, without limits, and must take no lock
// that another thread may hold. This thread polls meanwhile. Throws Reason::kLimit if the child
// grows by more than Room(), and std::runtime_error if it dies.
std::string InChildProcess(const std::function<std::string()>& work);

}  // namespace belvedere::core
