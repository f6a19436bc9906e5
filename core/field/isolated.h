// Calls into FLINT that may take long. FLINT cannot be interrupted, so where the Scope allows it
// they run in a child process.
#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace belvedere::core {

// A function of its arguments alone. See ChildJob.
using FlintJob = std::vector<Vector> (*)(const Field& field, std::span<const Vector* const> inputs);

// The result of the job, from a child process if it is long. The estimate of its time need only be
// right to within a factor of ten or so.
std::vector<Vector> Interruptibly(FlintJob job, double nanoseconds, const Field& field,
                                  std::initializer_list<const Vector*> inputs);

}  // namespace belvedere::core
