// Calls into FLINT that may take long. FLINT cannot be interrupted, so where the Scope allows it
// they run in a child process.
#pragma once

#include <functional>
#include <vector>

#include "core/base/context.h"
#include "core/field/field.h"

namespace belvedere::core {

// Whether a call should be isolated, from an estimate of its time that is right to within a factor
// of ten or so.
inline bool IsLong(double nanoseconds) { return nanoseconds > 20e6 && MayFork(); }

// The result of `work`, from a child process. See InChildProcess.
std::vector<Vector> Isolated(const Field& field, const std::function<std::vector<Vector>()>& work);

// The result of `work`, isolated if it is long.
Vector Interruptibly(const Field& field, double nanoseconds, const std::function<Vector()>& work);

}  // namespace belvedere::core
