// What the layers share with the library's users: errors, limits, and plain values such as Plan.
// These three public headers declare nothing of the classes that core/api builds on the layers, and
// the build hides the others from every layer.
#pragma once

#include "belvedere/error.h"  // IWYU pragma: export
#include "belvedere/scope.h"  // IWYU pragma: export
#include "belvedere/types.h"  // IWYU pragma: export
