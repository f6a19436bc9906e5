#include "server/options/machine.h"

#include <absl/strings/str_split.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace belvedere::server {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

bool Lists(const std::string& commas, const std::string& word) {
  const Words words = absl::StrSplit(commas, ',');
  return std::ranges::find(words, word) != words.end();
}

std::vector<Words> ReadTable(const fs::path& file, char separator, int most_cuts) {
  std::vector<Words> rows;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    rows.emplace_back(absl::StrSplit(line, absl::MaxSplits(separator, most_cuts)));
  }
  return rows;
}

// The two tables of /proc/self that say where the process's groups are: see cgroups(7) and proc(5).
class ControlGroups {
 public:
  explicit ControlGroups(const fs::path& root)
      : root_(root),
        memberships_(ReadTable(root / "proc/self/cgroup", ':', 2)),
        mounts_(ReadTable(root / "proc/self/mountinfo", ' ', kAllColumns)) {}

  // The folders of the process's group and of its visible ancestors, in the hierarchy of version 1
  // that has this controller. An empty name stands for the one hierarchy of version 2.
  std::vector<fs::path> Folders(const std::string& controller) const {
    std::vector<fs::path> folders;
    const std::optional<fs::path> group = GroupIn(controller);
    if (!group) return folders;
    for (const Words& mount : mounts_) {
      if (!IsHierarchy(mount, controller)) continue;
      fs::path folder = root_ / fs::path(mount[kMountPoint]).relative_path();
      folders.push_back(folder);
      // A container sees only the part of the hierarchy that lies below the root of its mount.
      for (const fs::path& step : group->lexically_relative(mount[kMountRoot])) {
        if (step == "..") break;
        folders.push_back(folder /= step);
      }
    }
    return folders;
  }

 private:
  static constexpr int kAllColumns = 100;
  static constexpr std::size_t kMountRoot = 3;
  static constexpr std::size_t kMountPoint = 4;
  static constexpr std::size_t kFewestMountColumns = 10;

  // A line is NUMBER:CONTROLLERS:GROUP.
  std::optional<fs::path> GroupIn(const std::string& controller) const {
    for (const Words& row : memberships_) {
      if (row.size() == 3 && Lists(row[1], controller)) return row[2];
    }
    return std::nullopt;
  }

  // A line ends with TYPE SOURCE OPTIONS.
  static bool IsHierarchy(const Words& mount, const std::string& controller) {
    if (mount.size() < kFewestMountColumns) return false;
    const std::string& type = mount[mount.size() - 3];
    return controller.empty() ? type == "cgroup2"
                              : type == "cgroup" && Lists(mount.back(), controller);
  }

  fs::path root_;
  std::vector<Words> memberships_;
  std::vector<Words> mounts_;
};

// The next word, or 0 if it is no positive number: "max" and -1 both mean that there is no limit.
std::uint64_t ReadPositive(std::istream& in) {
  std::int64_t number = 0;
  return in >> number && number > 0 ? number : 0;
}

std::uint64_t ReadPositive(const fs::path& file) {
  std::ifstream in(file);
  return ReadPositive(in);
}

// A limit of 0 is none.
void Lower(std::uint64_t& amount, std::uint64_t limit) {
  if (limit != 0) amount = std::min(amount, limit);
}

// A group may compute for `quota` in each `period`.
std::uint64_t CoresOf(std::uint64_t quota, std::uint64_t period) {
  return period == 0 ? 0 : (quota + period - 1) / period;
}

Machine Hardware() {
  Machine machine = {
      .memory_bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)),
      .cores = std::max(1U, std::thread::hardware_concurrency())};
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0) {
    Lower(machine.cores, CPU_COUNT(&allowed));
  }
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      Lower(machine.memory_bytes, limit.rlim_cur);
  }
  return machine;
}

}  // namespace

Machine WithinControlGroups(Machine machine, const fs::path& root) {
  const ControlGroups groups(root);
  for (const fs::path& folder : groups.Folders("")) {
    Lower(machine.memory_bytes, ReadPositive(folder / "memory.max"));
    Lower(machine.memory_bytes, ReadPositive(folder / "memory.high"));
    std::ifstream quota_and_period(folder / "cpu.max");
    const std::uint64_t quota = ReadPositive(quota_and_period);
    Lower(machine.cores, CoresOf(quota, ReadPositive(quota_and_period)));
  }
  for (const fs::path& folder : groups.Folders("memory")) {
    Lower(machine.memory_bytes, ReadPositive(folder / "memory.limit_in_bytes"));
  }
  for (const fs::path& folder : groups.Folders("cpu")) {
    Lower(machine.cores, CoresOf(ReadPositive(folder / "cpu.cfs_quota_us"),
                                 ReadPositive(folder / "cpu.cfs_period_us")));
  }
  return machine;
}

const Machine& ThisMachine() {
  static const Machine machine = WithinControlGroups(Hardware(), "/");
  return machine;
}

}  // namespace belvedere::server
