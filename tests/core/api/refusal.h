#pragma once

#include <gmock/gmock.h>

#include "belvedere/error.h"

namespace belvedere {

// Matches a function that throws an Error for this reason.
inline auto Refuses(Reason reason) {
  return testing::Throws<Error>(testing::Property(&Error::reason, reason));
}

}  // namespace belvedere
