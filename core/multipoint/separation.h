// Joined separating forms ("Faster multi-point evaluation over any field", section 2.1 and
// appendix A), over finite fields.
//
// The paper fixes the groups of points and then seeks a form that separates each. Here the groups
// are dealt from the fibres of the form, like cards. So any form serves whose fibres are no larger
// than the number of groups: a coordinate does on a grid, and the field need only have about as
// many elements as a group has points. Where K has fewer, the form lies over an extension.
//
// A trial of a form costs a sort of the points. The polynomial follows it by n - 1 shears, each a
// Taylor shift of its homogeneous parts, in quasi-linear time.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/multipoint/points.h"
#include "core/ring/ring.h"

namespace belvedere::core::multipoint {

// The linear form u = x_main + the sum of the shifts[v] x_v.
struct Form {
  RingPtr ring;  // K, or a field over it.
  std::size_t main = 0;
  Vector shifts;  // In the ring, with shifts[main] = 0. Empty if u is a coordinate.
};

// Distinct points, in groups on each of which the form takes distinct values.
struct Separation {
  Form form;
  Vector values;                                 // Of the form, at each point.
  std::vector<std::vector<std::size_t>> groups;  // The indices of their points.
};

// Whether a form whose largest fibre has so many points gives groups as below: it does if at most
// twice as many groups are needed as the size alone demands.
inline bool CanDeal(std::size_t points, std::size_t size, std::size_t largest_fibre) {
  return largest_fibre <= 2 * ((points + size - 1) / size);
}

// Into groups of at most `size` points. The first is
// nothing if the coordinate does not allow that. The second tries forms in a fixed order, and goes
// on to ever larger extensions while they fail.
std::optional<Separation> SeparateByCoordinate(const RingPtr& ground, const Points& points,
                                               std::size_t main, std::size_t size);
Separation SeparateByForm(const RingPtr& ground, const Points& points, std::size_t main,
                          std::size_t size);

// The least degree of an extension that has enough elements for groups of this size.
std::size_t ExtensionDegree(const Field& field, std::size_t size);

// Coefficients of K as elements of the ring.
Vector Embed(const Ring& ring, const Vector& a);

// f over the form's ring, with u in the place of x_main and moved to the front.
SparsePolynomial Rewrite(const SparsePolynomial& f, const Form& form);

}  // namespace belvedere::core::multipoint
