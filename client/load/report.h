// What a run found, for people and for programs.
#pragma once

#include <string>

#include "client/load/driver.h"

namespace belvedere::load {

// Each ends in a newline.
std::string TextReport(const Tally& tally);
std::string JsonReport(const Tally& tally);

}  // namespace belvedere::load
