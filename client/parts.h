// Cuts large requests into the messages of a stream, which the server merges.
#pragma once

#include <functional>

#include "belvedere/v1/service.pb.h"

namespace belvedere::client {

// Each stops once `write` is false.
void WriteParts(const v1::CreateSessionRequest& request,
                const std::function<bool(const v1::UploadSessionRequest&)>& write);
void WriteParts(const v1::EvaluateAtPointsRequest& request,
                const std::function<bool(const v1::EvaluateAtPointsRequest&)>& write);

}  // namespace belvedere::client
