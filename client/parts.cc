#include "parts.h"

#include <algorithm>
#include <utility>

namespace belvedere::client {
namespace {

// One message for each item, which `add` puts in its place.
template <class Part, class Items, class Add>
bool WriteEach(const Items& items, const std::function<bool(const Part&)>& write, Add add) {
  return std::ranges::all_of(items, [&](const auto& item) {
    Part part;
    *add(part) = item;
    return write(part);
  });
}

}  // namespace

void WriteParts(const v1::CreateSessionRequest& request,
                const std::function<bool(const v1::UploadSessionRequest&)>& write) {
  const auto points = [](v1::UploadSessionRequest& part) {
    return part.mutable_part()->mutable_session()->mutable_point_set();
  };
  v1::UploadSessionRequest head;
  *head.mutable_part() = request;
  points(head)->clear_coordinates();
  if (write(head))
    WriteEach(request.session().point_set().coordinates(), write,
              [&](auto& part) { return points(part)->add_coordinates(); });
}

void WriteParts(const v1::EvaluateAtPointsRequest& request,
                const std::function<bool(const v1::EvaluateAtPointsRequest&)>& write) {
  constexpr int kExponentsInPart = 1 << 16;
  const v1::MultivariatePolynomial& f = request.polynomial();
  v1::EvaluateAtPointsRequest head = request;
  head.clear_polynomial();
  if (head.has_point_set()) head.mutable_point_set()->clear_coordinates();
  bool open = write(head) &&
              WriteEach(request.point_set().coordinates(), write,
                        [](auto& part) { return part.mutable_point_set()->add_coordinates(); }) &&
              WriteEach(f.text(), write,
                        [](auto& part) { return part.mutable_polynomial()->add_text(); }) &&
              WriteEach(f.coefficients(), write,
                        [](auto& part) { return part.mutable_polynomial()->add_coefficients(); });
  for (auto next = f.exponents().begin(); open && next != f.exponents().end();) {
    const auto first = std::exchange(
        next, next + std::min<std::ptrdiff_t>(kExponentsInPart, f.exponents().end() - next));
    v1::EvaluateAtPointsRequest part;
    part.mutable_polynomial()->mutable_exponents()->Assign(first, next);
    open = write(part);
  }
}

}  // namespace belvedere::client
