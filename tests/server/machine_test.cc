// Control groups, as the kernel shows them to a service and to containers.
#include "server/options/machine.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <string>
#include <utility>

#include "tests/support/sandbox.h"

namespace belvedere::server {
namespace {

using Sizes = std::pair<std::uint64_t, std::uint64_t>;

constexpr const char* kVersion2 =
    "30 24 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";

// The memory and the cores that these files leave of 9,000 bytes and 8 cores.
Sizes SizesUnder(const std::map<std::string, std::string>& files) {
  const test::Folder root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root.Path(name)).parent_path());
    root.Write(name, text);
  }
  const Machine machine = WithinControlGroups({.memory_bytes = 9000, .cores = 8}, root.Path(""));
  return {machine.memory_bytes, machine.cores};
}

TEST(Machine, AServiceIsBoundByItsUnitAndItsSlice) {
  EXPECT_EQ(SizesUnder({{"proc/self/cgroup", "0::/system.slice/b.service\n"},
                        {"proc/self/mountinfo", kVersion2},
                        {"sys/fs/cgroup/system.slice/memory.max", "7000\n"},
                        {"sys/fs/cgroup/system.slice/cpu.max", "250000 100000\n"},
                        {"sys/fs/cgroup/system.slice/b.service/memory.max", "5000\n"},
                        {"sys/fs/cgroup/system.slice/b.service/cpu.max", "max 100000\n"},
                        {"sys/fs/cgroup/system.slice/other.service/memory.max", "10\n"}}),
            Sizes(5000, 3));
}

TEST(Machine, AContainerOfVersion2SeesItsGroupAsTheRoot) {
  EXPECT_EQ(SizesUnder({{"proc/self/cgroup", "0::/\n"},
                        {"proc/self/mountinfo", kVersion2},
                        {"sys/fs/cgroup/memory.max", "max\n"},
                        {"sys/fs/cgroup/memory.high", "4000\n"},
                        {"sys/fs/cgroup/cpu.max", "10000 100000\n"}}),
            Sizes(4000, 1));
}

TEST(Machine, AContainerOfVersion1HasAMountForEachController) {
  EXPECT_EQ(
      SizesUnder(
          {{"proc/self/cgroup",
            "5:cpuset:/docker/c\n4:cpu,cpuacct:/docker/c\n3:memory:/docker/c\n"},
           {"proc/self/mountinfo",
            "40 31 0:30 /docker/c /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
            "41 31 0:31 /docker/c /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"},
           {"sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n"},
           {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000\n"},
           {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}}),
      Sizes(3000, 2));
}

TEST(Machine, WhatIsUnlimitedOrUnreadableChangesNothing) {
  EXPECT_EQ(SizesUnder({}), Sizes(9000, 8));
  EXPECT_EQ(
      SizesUnder({{"proc/self/cgroup", "junk\n2:cpu,memory:/\n"},
                  {"proc/self/mountinfo", "junk\n4 3 0:3 / /c rw - cgroup none rw,cpu,memory\n"},
                  {"c/memory.limit_in_bytes", "9223372036854771712\n"},
                  {"c/cpu.cfs_quota_us", "-1\n"},
                  {"c/cpu.cfs_period_us", "100000\n"}}),
      Sizes(9000, 8));
}

}  // namespace
}  // namespace belvedere::server
