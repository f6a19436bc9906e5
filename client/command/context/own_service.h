// The service that the command runs for itself, when it is given no server.
#pragma once

#include <memory>

#include "belvedere/client.h"
#include "server/options/options.h"

namespace belvedere::command {

std::shared_ptr<client::DirectChannel> NewOwnService(server::Options options);

}  // namespace belvedere::command
