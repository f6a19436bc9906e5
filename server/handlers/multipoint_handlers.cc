#include <span>

#include "belvedere/multipoint.h"
#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/handlers/handlers.h"

namespace belvedere::server::handlers {

void EvaluateAtPoints(Call& call, const v1::EvaluateAtPointsRequest& request,
                      const Send<v1::EvaluateAtPointsResponse>& send) {
  const Format format = DecodeTriangularFormat(request.format());
  Session* session = request.has_point_set() ? nullptr : &call.Open(request.session(), {"session"});
  const PointSet points =
      session != nullptr ? session->points() : DecodePointSet(request.point_set(), "point_set");
  const v1::PointSet& settings =
      session != nullptr ? session->summary().point_set() : request.point_set();
  const MultipointMethod method = At({"method"}, [&] {
    return Decode(request.method() != v1::MULTIPOINT_METHOD_UNSPECIFIED ? request.method()
                                                                        : settings.method());
  });
  const Scalars values =
      points.Evaluate(DecodePolynomial(request.polynomial(), points.ring(), "polynomial"), method);

  std::size_t next = 0;
  do {
    v1::EvaluateAtPointsResponse response;
    *response.mutable_values() =
        Encoder(format, call.options().max_message_bytes).EncodeRun(values, next);
    response.set_last(next == values.size());
    send(response);
  } while (next < values.size());
}

v1::FindVanishingPolynomialResponse FindVanishingPolynomial(
    Call& call, const v1::FindVanishingPolynomialRequest& request) {
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  const PointSet& points = session.points();
  const std::span weights(request.weights().data(), request.weights().size());
  v1::FindVanishingPolynomialResponse response;
  *response.mutable_polynomial() =
      encoder.Encode(At({"weights"}, [&] { return points.VanishingPolynomial(weights); }));
  return response;
}

}  // namespace belvedere::server::handlers
