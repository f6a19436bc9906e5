// The flags of belvedere-server, and the variables that stand for them.
#pragma once

#include <optional>

#include "server/options/options.h"
#include "server/rpc/address.h"

namespace belvedere::server {

struct Settings {
  Options options;
  Address address;
  std::optional<Address> metrics_address;
  bool log_calls = true;
};

// Nothing if the words asked for help, the version or a probe, which is then done. Throws
// cli::Failure.
std::optional<Settings> ReadSettings(int argc, char** argv);

}  // namespace belvedere::server
