// The command's own choice of instruction sets, against libhwy's. The build renames the former.
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cstdint>

namespace hwy {
// Null where the command leaves the choice to libhwy.
[[gnu::weak]] std::int64_t OwnSupportedTargets();
}  // namespace hwy

namespace belvedere {
namespace {

TEST(InstructionSetTest, TheCommandFindsThoseThatHighwayDoes) {
  if (hwy::OwnSupportedTargets == nullptr) GTEST_SKIP() << "the command loads libhwy";
  constexpr std::int64_t kOfTheKernel = HWY_SSE4 | HWY_AVX2 | HWY_AVX3;
  EXPECT_EQ(hwy::OwnSupportedTargets() & kOfTheKernel, hwy::SupportedTargets() & kOfTheKernel);
}

}  // namespace
}  // namespace belvedere
