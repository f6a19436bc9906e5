// The standard health service.
//
// gRPC's own would start threads that vie with the pollers for every call. This one is answered by
// the pollers, so it needs no worker. It leaves out Watch, as the protocol allows.
#pragma once

#include "grpc/health/v1/health.grpc.pb.h"
#include "server/rpc/transport.h"

namespace belvedere::server {

using HealthService =
    grpc::health::v1::Health::WithRawMethod_Check<grpc::health::v1::Health::Service>;

// Until the server shuts down, which also closes its port.
void AnswerHealthChecks(Transport& transport, HealthService& service);

}  // namespace belvedere::server
