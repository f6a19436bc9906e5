// The way from a whole tower to one of its cases.
#pragma once

#include <span>

#include "core/lang/language.h"

namespace belvedere::core::lang {

// Sets Case::path in each case of a run, from all the splits of that run.
void TracePaths(std::span<Case> cases, const History& splits);

}  // namespace belvedere::core::lang
