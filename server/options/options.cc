#include "server/options/options.h"

#include <limits>

namespace belvedere::server {

std::vector<LimitFlag> LimitFlags(Options& options) {
  static_assert(sizeof(Limits) == 8 * sizeof(std::uint64_t), "a new limit needs a flag");
  constexpr std::uint64_t kAny = std::uint64_t{1} << 62;
  Limits& limits = options.limits;
  return {
      {"--max-degree", "Degree of a tower or a polynomial", &limits.max_degree, kAny},
      {"--max-height", "Roots in a tower", &limits.max_height, kAny},
      {"--max-prime-bits", "Bits in the characteristic", &limits.max_prime_bits, kAny},
      {"--max-coefficient-bits", "Bits in a rational number", &limits.max_coefficient_bits, kAny},
      {"--max-nesting", "Depth of brackets, blocks and lists", &limits.max_nesting, kAny},
      {"--max-call-depth", "Depth of function calls", &limits.max_call_depth, kAny},
      {"--max-steps", "Steps in one pass of a program", &limits.max_steps, kAny},
      {"--max-memory", "Bytes that one call holds at a time", &limits.max_memory, kAny},
      {"--max-message-bytes", "Bytes in one request or response", &options.max_message_bytes,
       std::numeric_limits<int>::max()},
  };
}

std::string FlagOf(std::string_view limit) {
  std::string flag = "--" + std::string(limit);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

}  // namespace belvedere::server
