#include "core/base/invariant.h"

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace belvedere::core {
namespace {

bool AreWanted() noexcept {
#ifdef NDEBUG
  const char* setting = std::getenv("BELVEDERE_ASSERTIONS");
  return setting != nullptr && std::string_view(setting) == "1";
#else
  return true;
#endif
}

}  // namespace

const bool kAssertionsRun = AreWanted();

void FailAssertion(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: an invariant does not hold: %s\n", file, line, condition);
  std::abort();
}

}  // namespace belvedere::core
