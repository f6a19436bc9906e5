// A small process that forks on behalf of a large one. A request is one byte that carries the
// child's ends of its channel and its leash. See StartForkServer.
#pragma once

#include "core/base/socket.h"

namespace belvedere::core {

// Has the fork server start a child on these sockets. False if there is no fork server.
bool AskForkServer(const Socket& channel, const Socket& leash);

}  // namespace belvedere::core
