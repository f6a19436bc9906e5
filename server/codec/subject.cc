#include "server/codec/subject.h"

#include "server/codec/contact_messages.h"
#include "server/codec/decode.h"
#include "server/codec/errors.h"

namespace belvedere::server {

Subject DecodeSubject(const v1::Session& session) {
  const Plan plan = At({"session.plan"}, [&] { return Decode(session.plan()); });
  if (session.has_contact_tower()) return DecodeContactTower(session.contact_tower(), plan);
  if (!session.has_point_set()) return DecodeTower(session.tower(), plan);
  return DecodePointSet(session.point_set(), "session.point_set");
}

v1::Session Summarize(const Subject& subject, const v1::Session& request) {
  v1::Session summary;
  if (const auto* tower = std::get_if<Tower>(&subject)) {
    *summary.mutable_tower() = Outline(*tower);
    summary.set_plan(Encode(tower->plan()));
    *summary.mutable_workload() = Encode(Decode(request.workload()));
    return summary;
  }
  if (const auto* tower = std::get_if<ContactTower>(&subject)) {
    *summary.mutable_contact_tower() = Outline(*tower);
    summary.set_plan(Encode(tower->plan()));
    return summary;
  }
  const auto& points = std::get<PointSet>(subject);
  v1::PointSet& outline = *summary.mutable_point_set();
  outline.set_field(FieldName(points.ring().field()));
  outline.mutable_variables()->Assign(points.ring().variables().begin(),
                                      points.ring().variables().end());
  outline.set_size(points.size());
  outline.set_method(request.point_set().method());
  outline.set_prepared_degree(request.point_set().prepared_degree());
  return summary;
}

void AddContent(v1::Session& summary, const Subject& subject, Encoder& encoder) {
  if (const auto* tower = std::get_if<Tower>(&subject)) {
    *summary.mutable_tower() = encoder.Encode(*tower);
    return;
  }
  if (const auto* tower = std::get_if<ContactTower>(&subject)) {
    *summary.mutable_contact_tower() = Encode(*tower, encoder);
    return;
  }
  const auto& points = std::get<PointSet>(subject);
  const Scalars coordinates = points.Coordinates(0, points.size());
  for (std::size_t next = 0; next < coordinates.size();) {
    *summary.mutable_point_set()->add_coordinates() =
        encoder.EncodeRun(coordinates, next, points.ring().variables().size());
  }
}

std::optional<std::string> Prepare(const Subject& subject, const v1::Session& summary) {
  if (const auto* tower = std::get_if<Tower>(&subject))
    return tower->Prepare(Decode(summary.workload()));
  if (const std::uint32_t degree = summary.point_set().prepared_degree(); degree != 0) {
    std::get<PointSet>(subject).Prepare(degree, Decode(summary.point_set().method()));
  }
  return std::nullopt;
}

}  // namespace belvedere::server
