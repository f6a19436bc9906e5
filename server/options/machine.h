// The memory and the processors that this process may use. The default sizes follow from them.
#pragma once

#include <cstdint>
#include <filesystem>

namespace belvedere::server {

struct Machine {
  std::uint64_t memory_bytes;
  std::uint64_t cores;  // A quota of processor time is rounded up to whole ones.
};

// The hardware, as far as the process's affinity, resource limits and control groups allow.
const Machine& ThisMachine();

// Lowers `machine` to the limits of the process's control groups and of their ancestors, in
// version 1 or 2. Containers and systemd's MemoryMax and CPUQuota all work through those. `root` is
// the folder that holds proc/ and sys/. What cannot be read sets no limit.
Machine WithinControlGroups(Machine machine, const std::filesystem::path& root);

}  // namespace belvedere::server
