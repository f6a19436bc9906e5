// The health check of a container, which has no other gRPC client.
#pragma once

#include "server/rpc/address.h"

namespace belvedere::server {

// Throws cli::Failure unless a server on this machine, with that address to listen on, says that it
// serves. One that speaks TLS need only do its part of a handshake, since it may want a client
// certificate.
void Probe(Address address, bool speaks_tls);

}  // namespace belvedere::server
