#pragma once

#include <gmock/gmock.h>

#include <string>

#include "belvedere/error.h"
#include "belvedere/tower.h"

namespace belvedere {

inline Tower Parse(const std::string& text, Plan plan = Plan::kAuto) {
  return Tower::Parse({"tower", text}, plan);
}

// Matches a function that throws an Error for this reason.
inline auto Refuses(Reason reason) {
  return testing::Throws<Error>(testing::Property(&Error::reason, reason));
}

}  // namespace belvedere
