// A function for each RPC: decode, find the session, call the library, encode. They know nothing of
// gRPC, run on a worker under the call's Scope, and throw to refuse.
#pragma once

#include <functional>

#include "belvedere/v1/service.pb.h"
#include "server/handlers/call.h"

namespace belvedere::server::handlers {

// Sends one message of a stream, or throws if the client has gone. One thread may call it at a
// time.
template <class Response>
using Send = std::function<void(const Response&)>;

// session_handlers.cc
v1::CreateSessionResponse CreateSession(Call& call, const v1::CreateSessionRequest& request);
v1::UploadSessionResponse UploadSession(Call& call, const v1::UploadSessionRequest& request);
v1::GetSessionResponse GetSession(Call& call, const v1::GetSessionRequest& request);
v1::ListSessionsResponse ListSessions(Call& call, const v1::ListSessionsRequest& request);
v1::DeleteSessionResponse DeleteSession(Call& call, const v1::DeleteSessionRequest& request);
v1::GetValueResponse GetValue(Call& call, const v1::GetValueRequest& request);
v1::ListValuesResponse ListValues(Call& call, const v1::ListValuesRequest& request);
v1::DeleteValueResponse DeleteValue(Call& call, const v1::DeleteValueRequest& request);
v1::GetRetryWindowResponse GetRetryWindow(Call& call, const v1::GetRetryWindowRequest& request);

// tower_handlers.cc
v1::MultiplyResponse Multiply(Call& call, const v1::MultiplyRequest& request);
v1::ConvertResponse Convert(Call& call, const v1::ConvertRequest& request);
v1::CalculateResponse Calculate(Call& call, const v1::CalculateRequest& request);
v1::ImportTowersResponse ImportTowers(Call& call, const v1::ImportTowersRequest& request);
v1::PresentResponse Present(Call& call, const v1::PresentRequest& request);
v1::ExplainResponse Explain(Call& call, const v1::ExplainRequest& request);

// structure_handlers.cc
v1::ComputeInvariantsResponse ComputeInvariants(Call& call,
                                                const v1::ComputeInvariantsRequest& request);
v1::FactorResponse Factor(Call& call, const v1::FactorRequest& request);
void StreamFactor(Call& call, const v1::StreamFactorRequest& request,
                  const Send<v1::StreamFactorResponse>& send);
v1::ReduceResponse Reduce(Call& call, const v1::ReduceRequest& request);
v1::RecombineResponse Recombine(Call& call, const v1::RecombineRequest& request);

// factoring_handlers.cc
void FactorPolynomial(Call& call, const v1::FactorPolynomialRequest& request,
                      const Send<v1::FactorPolynomialResponse>& send);
void FindRoots(Call& call, const v1::FindRootsRequest& request,
               const Send<v1::FindRootsResponse>& send);
void FindSplittingField(Call& call, const v1::FindSplittingFieldRequest& request,
                        const Send<v1::FindSplittingFieldResponse>& send);

// evaluate_handler.cc
void Evaluate(Call& call, const v1::EvaluateRequest& request,
              const Send<v1::EvaluateResponse>& send);

// multipoint_handlers.cc
void EvaluateAtPoints(Call& call, const v1::EvaluateAtPointsRequest& request,
                      const Send<v1::EvaluateAtPointsResponse>& send);
v1::FindVanishingPolynomialResponse FindVanishingPolynomial(
    Call& call, const v1::FindVanishingPolynomialRequest& request);

// contact_handlers.cc
v1::CalculateContactResponse CalculateContact(Call& call,
                                              const v1::CalculateContactRequest& request);
v1::DescribeContactResponse DescribeContact(Call& call, const v1::DescribeContactRequest& request);
v1::AnalyzeCurveResponse AnalyzeCurve(Call& call, const v1::AnalyzeCurveRequest& request);

}  // namespace belvedere::server::handlers
