// What follows when the system refuses memory to GMP or FLINT. Each test runs in a process of its
// own.
#include "core/field/allocation.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstddef>
#include <new>

#include "core/base/isolation.h"
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

// A sanitizer ends the process itself when an allocation is too large.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

constexpr std::size_t kTooMuch = std::size_t{1} << 60;
constexpr int kStatus = 7;

void AskGmp(bool anew) {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, &reallocate, nullptr);
  anew ? allocate(kTooMuch) : reallocate(allocate(1), 1, kTooMuch);
}

TEST(AllocationDeathTest, TheProgramSaysWhyAndExits) {
  using Ask = void (*)();
  for (const Ask ask : std::initializer_list<Ask>{
           [] { AskGmp(true); }, [] { AskGmp(false); }, [] { flint_free(flint_malloc(kTooMuch)); },
           [] { flint_free(flint_calloc(kTooMuch, 1)); },
           [] { flint_free(flint_realloc(flint_malloc(1), kTooMuch)); }}) {
    EXPECT_EXIT((ExitWhenIntegerMemoryFails("name", kStatus), ask()),
                ::testing::ExitedWithCode(kStatus),
                "name: out of memory: the system refused 1152921504606846976 bytes");
  }
}

TEST(AllocationDeathTest, AChildFailsOnlyItsJob) {
  const auto run = [] {
    ExitWhenIntegerMemoryFails("name", kStatus);
    try {
      ChildProcess([](Channel&) { AskGmp(true); }).channel().Get<char>();
    } catch (const std::bad_alloc&) {
      _exit(0);
    }
  };
  EXPECT_EXIT(run(), ::testing::ExitedWithCode(0), "");
}

#endif

}  // namespace
}  // namespace belvedere::core
