// Two functions of libhwy, so that the command need not load it. Release 1.0.3 measures its timer
// as it is loaded, for milliseconds, and Debian 12 has no archive of it. The kernel is otherwise in
// Highway's headers. With a later release, or on another processor, this file is empty.
#include <hwy/highway.h>

#if HWY_ARCH_X86_64 && HWY_MAJOR == 1 && HWY_MINOR == 0 && HWY_PATCH <= 3
#include <cpuid.h>

namespace hwy {
namespace {

// Not every compiler has a check for it.
bool HasF16c() {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  return __get_cpuid(1, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_F16C) != 0;
}

}  // namespace

ChosenTarget& GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

// Each set has the features that Highway compiles it with. The compiler's own checks include those
// of the operating system's support for the registers.
int64_t SupportedTargets() {
  int64_t targets = HWY_SCALAR | HWY_EMU128;
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("sse4.1") ||
      !__builtin_cpu_supports("ssse3") || !__builtin_cpu_supports("aes") ||
      !__builtin_cpu_supports("pclmul")) {
    return targets;
  }
  targets |= HWY_SSE4;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
      !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") || !HasF16c()) {
    return targets;
  }
  targets |= HWY_AVX2;
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw")) {
    return targets;
  }
  return targets | HWY_AVX3;
}

}  // namespace hwy
#endif
