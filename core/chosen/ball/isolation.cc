#include "core/chosen/ball/isolation.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>
#include <utility>

#include "core/chosen/ball/rough_roots.h"
// Arb comes last, for its macros.
#include "core/chosen/ball/arb.h"

namespace belvedere::core::chosen {
namespace {

// An upper or a lower bound on an absolute value.
using Bound = Owned<mag_struct, mag_clear>;

// Discs must be this many times n of their radii apart. Newton's iteration needs 3 to converge.
constexpr ulong kMargin = 8;
// A coefficient is placed in the Newton polygon once it is known to this many bits.
constexpr slong kBitsForPolygon = 4;

Ball Midpoint(const Ball& z, Precision precision) {
  Ball midpoint(precision);
  acb_get_mid(Acb(midpoint), Acb(z));
  return midpoint;
}

void Widen(Ball& z, const mag_t radius, bool is_real) {
  arb_add_error_mag(acb_realref(Acb(z)), radius);
  if (!is_real) arb_add_error_mag(acb_imagref(Acb(z)), radius);
}

// Adds the radii of a ball to the bound, and leaves its midpoint.
void MoveError(Ball& z, mag_t error) {
  for (arb_ptr part : {acb_realref(Acb(z)), acb_imagref(Acb(z))}) {
    mag_add(error, error, arb_radref(part));
    mag_zero(arb_radref(part));
  }
}

struct ValueAndSlope {
  Ball value;
  Ball slope;
};

// By Horner's rule, at an exact point. The errors are kept as discs: a rectangle would grow by a
// factor of up to sqrt(2) at each product.
ValueAndSlope Evaluate(std::span<const Ball> f, const Ball& z) {
  const Precision precision = f.front().precision();
  ValueAndSlope at{Ball(precision), Ball(precision)};
  Bound size(mag_init);
  Bound value_error(mag_init);
  Bound slope_error(mag_init);
  acb_get_mag(size, Acb(z));
  Pace pace;
  for (std::size_t k = f.size(); k-- > 0;) {
    pace.Spend(static_cast<double>(precision));
    acb_mul(Acb(at.slope), Acb(at.slope), Acb(z), precision);
    acb_add(Acb(at.slope), Acb(at.slope), Acb(at.value), precision);
    mag_mul(slope_error, slope_error, size);
    mag_add(slope_error, slope_error, value_error);
    MoveError(at.slope, slope_error);
    acb_mul(Acb(at.value), Acb(at.value), Acb(z), precision);
    acb_add(Acb(at.value), Acb(at.value), Acb(f[k]), precision);
    mag_mul(value_error, value_error, size);
    MoveError(at.value, value_error);
  }
  Widen(at.value, value_error, false);
  Widen(at.slope, slope_error, false);
  Poll();
  return at;
}

// Of a disc about the point that has a root. It is infinite if the slope may be zero.
void InclusionRadius(mag_t radius, const ValueAndSlope& at, std::size_t degree) {
  Bound slope(mag_init);
  acb_get_mag(radius, Acb(at.value));
  acb_get_mag_lower(slope, Acb(at.slope));
  mag_div(radius, radius, slope);
  mag_mul_ui(radius, radius, degree);
}

// Subtracts the step from the point. False if that has not moved it by more than rounding would.
bool Move(Ball& z, const Ball& step) {
  constexpr slong kRoundingBits = 4;
  if (acb_is_finite(Acb(step)) == 0) return false;
  Bound length(mag_init);
  Bound least(mag_init);
  acb_get_mag(length, Acb(step));
  acb_get_mag(least, Acb(z));
  mag_mul_2exp_si(least, least, kRoundingBits - step.precision());
  z = Midpoint(z - step, step.precision());
  return mag_cmp(length, least) > 0;
}

Ball NewtonStep(const ValueAndSlope& at) {
  const Precision precision = at.value.precision();
  return Midpoint(at.value, precision) * Midpoint(at.slope, precision).Inverse();
}

// A side of the upper hull of the points (k, log |f_k|) stands for as many roots as it is wide, of
// about the size that its slope gives.
std::vector<Ball> FirstPoints(std::span<const Ball> f) {
  // Keeps the points off the axes, where a real polynomial would hold them.
  constexpr double kTwist = 0.7;
  struct Vertex {
    double k;
    double height;
  };
  std::vector<Vertex> hull;
  const auto slope = [](const Vertex& a, const Vertex& b) {
    return (b.height - a.height) / (b.k - a.k);
  };
  for (std::size_t k = 0; k < f.size(); ++k) {
    if (f[k].IsExactlyZero()) continue;
    Bound size(mag_init);
    acb_get_mag(size, Acb(f[k]));
    const Vertex next{static_cast<double>(k),
                      fmpz_get_d(MAG_EXPREF(size)) + std::log2(static_cast<double>(MAG_MAN(size)))};
    while (hull.size() >= 2 && slope(hull.end()[-2], hull.back()) <= slope(hull.back(), next))
      hull.pop_back();
    hull.push_back(next);
  }
  std::vector<Ball> points(static_cast<std::size_t>(hull.front().k));  // The root 0, if it is one.
  for (std::size_t i = 1; i < hull.size(); ++i) {
    const double logarithm = -slope(hull[i - 1], hull[i]);
    const double width = hull[i].k - hull[i - 1].k;
    for (std::size_t j = 0; static_cast<double>(j) < width; ++j) {
      const double turns = static_cast<double>(j) / width + hull[i].k / hull.back().k;
      const std::complex<double> z = std::polar(std::exp2(logarithm - std::floor(logarithm)),
                                                2 * std::numbers::pi * turns + kTwist);
      Ball& point = points.emplace_back();
      acb_set_d_d(Acb(point), z.real(), z.imag());
      acb_mul_2exp_si(Acb(point), Acb(point), static_cast<slong>(std::floor(logarithm)));
    }
  }
  return points;
}

std::complex<double> Roughly(const Ball& z) {
  return {arf_get_d(arb_midref(acb_realref(Acb(z))), ARF_RND_NEAR),
          arf_get_d(arb_midref(acb_imagref(Acb(z))), ARF_RND_NEAR)};
}

// The points as they are, if doubles cannot hold them and the coefficients.
std::vector<Ball> ImprovedInDoubles(std::span<const Ball> f, std::vector<Ball> points) {
  const auto fits = [](const Ball& z) {
    return z.IsExactlyZero() || std::isnormal(std::norm(Roughly(z)));
  };
  if (!std::ranges::all_of(f, fits) || !std::ranges::all_of(points, fits)) return points;
  std::vector<Complex> coefficients(f.size());
  std::ranges::transform(f, coefficients.begin(), Roughly);
  std::vector<Complex> rough(points.size());
  std::ranges::transform(points, rough.begin(), Roughly);
  ApproachRoots(coefficients, rough);
  for (std::size_t i = 0; i < points.size(); ++i)
    acb_set_d_d(Acb(points[i]), rough[i].real(), rough[i].imag());
  return points;
}

class Iteration {
 public:
  explicit Iteration(std::vector<Ball> points) : points_(std::move(points)) {
    for (const Ball& z : points_) rough_.push_back(Roughly(z));
  }

  const std::vector<Ball>& points() const { return points_; }

  // Until no point can be improved at this precision. In a cluster a sweep gains about a bit.
  void Run(std::span<const Ball> f) {
    std::vector<bool> is_moving(points_.size(), true);
    for (Precision sweep = 0; sweep < f.front().precision(); ++sweep) {
      for (std::size_t i = 0; i < points_.size(); ++i) is_moving[i] = is_moving[i] && Improve(f, i);
      if (std::ranges::count(is_moving, true) == 0) return;
    }
  }

 private:
  bool Improve(std::span<const Ball> f, std::size_t i) {
    const ValueAndSlope at = Evaluate(f, points_[i]);
    if (at.value.MayBeZero()) return false;
    const Precision precision = at.value.precision();
    const Ball value = Midpoint(at.value, precision);
    const Ball divisor = Midpoint(at.slope - value * Repulsion(i), precision);
    const bool has_moved = Move(points_[i], value * divisor.Inverse());
    rough_[i] = Roughly(points_[i]);
    return has_moved;
  }

  // The sum of the 1 / (z_i - z_j), of which a few bits suffice. Doubles serve wherever they keep
  // those bits.
  Ball Repulsion(std::size_t i) const {
    constexpr double kLeastRelativeSquare = 0x1p-40;
    Ball sum;
    std::complex<double> rough_sum = 0;
    for (std::size_t j = 0; j < points_.size(); ++j) {
      if (j == i) continue;
      const std::complex<double> difference = rough_[i] - rough_[j];
      const double square = std::norm(difference);
      if (std::isnormal(square) && square > kLeastRelativeSquare * std::norm(rough_[i])) {
        rough_sum += std::conj(difference) / square;
      } else if (const Ball exact = points_[i] - points_[j]; !exact.MayBeZero()) {
        sum = sum + Midpoint(exact, kFirstPrecision).Inverse();
      }
    }
    Ball rest;
    acb_set_d_d(Acb(rest), rough_sum.real(), rough_sum.imag());
    return sum + rest;
  }

  std::vector<Ball> points_;  // Exact.
  std::vector<std::complex<double>> rough_;
};

// Nothing unless the discs are far apart. For a real polynomial, a disc that meets the real axis is
// first grown into one about it. That has the conjugate of its root too, so the root is real.
std::optional<std::vector<IsolatedRoot>> Certify(std::span<const Ball> f, std::vector<Ball> points,
                                                 bool is_real) {
  const std::size_t n = points.size();
  std::vector<IsolatedRoot> roots(n);
  Bound radius(mag_init);
  Bound distance(mag_init);
  for (std::size_t i = 0; i < n; ++i) {
    InclusionRadius(radius, Evaluate(f, points[i]), n);
    if (mag_is_finite(radius) == 0) return std::nullopt;
    arb_get_mag_lower(distance, acb_imagref(Acb(points[i])));
    const bool meets_axis = is_real && mag_cmp(distance, radius) <= 0;
    if (meets_axis) {
      arb_get_mag(distance, acb_imagref(Acb(points[i])));
      mag_add(radius, radius, distance);
      arb_zero(acb_imagref(Acb(points[i])));
    }
    roots[i].enclosure = Midpoint(points[i], f.front().precision());
    Widen(roots[i].enclosure, radius, meets_axis);
  }
  Bound nearest(mag_init);
  Ball difference;
  for (std::size_t i = 0; i < n; ++i) {
    Poll();
    mag_inf(nearest);
    for (std::size_t j = 0; j < n; ++j) {
      if (j == i) continue;
      acb_sub(Acb(difference), Acb(points[i]), Acb(points[j]), kFirstPrecision);
      acb_get_mag_lower(distance, Acb(difference));
      mag_min(nearest, nearest, distance);
    }
    mag_mul_ui(radius, arb_radref(acb_realref(Acb(roots[i].enclosure))), kMargin * n);
    if (mag_cmp(radius, nearest) >= 0) return std::nullopt;
    mag_mul_2exp_si(nearest, nearest, -1);
    arf_set_mag(arb_midref(acb_realref(Acb(roots[i].reach))), nearest);
  }
  return roots;
}

void SortRoots(std::vector<IsolatedRoot>& roots, bool is_real) {
  const auto by = [](auto part) {
    return [part](const IsolatedRoot& a, const IsolatedRoot& b) {
      return arf_cmp(arb_midref(part(a)), arb_midref(part(b))) < 0;
    };
  };
  const auto real = [](const IsolatedRoot& root) { return acb_realref(Acb(root.enclosure)); };
  const auto imaginary = [](const IsolatedRoot& root) { return acb_imagref(Acb(root.enclosure)); };
  std::ranges::sort(roots, by(real));
  auto first = std::stable_partition(roots.begin(), roots.end(), [&](const IsolatedRoot& root) {
    return is_real && root.enclosure.IsExactlyReal();
  });
  while (first != roots.end()) {
    auto end = first + 1;
    while (end != roots.end() && arb_overlaps(real(end[-1]), real(*end)) != 0) ++end;
    std::sort(first, end, by(imaginary));
    first = end;
  }
}

// Goes on from the points of any earlier attempt.
std::optional<std::vector<IsolatedRoot>> TryToIsolate(std::optional<Iteration>& iteration,
                                                      std::span<const Ball> f, bool is_real) {
  const auto is_known = [](const Ball& c) {
    return acb_is_finite(Acb(c)) != 0 && acb_rel_accuracy_bits(Acb(c)) >= kBitsForPolygon;
  };
  if (!std::ranges::all_of(f, is_known)) return std::nullopt;
  if (!iteration) {
    iteration.emplace(ImprovedInDoubles(f, FirstPoints(f)));
    if (auto roots = Certify(f, iteration->points(), is_real)) return roots;
  }
  BELVEDERE_ASSERT(iteration->points().size() + 1 == f.size());
  iteration->Run(f);
  return Certify(f, iteration->points(), is_real);
}

}  // namespace

std::vector<IsolatedRoot> Isolate(const BallPolynomial& coefficients, bool is_real) {
  std::optional<Iteration> iteration;
  std::vector<IsolatedRoot> roots = Refine([&](Precision precision) {
    return TryToIsolate(iteration, coefficients(precision), is_real);
  });
  SortRoots(roots, is_real);
  return roots;
}

bool HasDistinctRoots(const BallPolynomial& coefficients) {
  constexpr Precision kMostPrecision = 512;
  std::optional<Iteration> iteration;
  for (Precision precision = kFirstPrecision; precision <= kMostPrecision; precision *= 2) {
    if (TryToIsolate(iteration, coefficients(precision), false)) return true;
  }
  return false;
}

Ball Tighten(const IsolatedRoot& root, const Ball& from, std::span<const Ball> coefficients) {
  // Each doubles the bits that are right.
  constexpr int kMostSteps = 32;
  const Precision precision = coefficients.front().precision();
  const bool is_real =
      from.IsExactlyReal() && std::ranges::all_of(coefficients, &Ball::IsExactlyReal);
  Ball z = Midpoint(from, precision);
  ValueAndSlope at = Evaluate(coefficients, z);
  for (int step = 0; step < kMostSteps && !at.value.MayBeZero(); ++step) {
    const bool has_moved = Move(z, NewtonStep(at));
    if (is_real) z = z.RealPart();
    at = Evaluate(coefficients, z);
    if (!has_moved) break;
  }
  Bound radius(mag_init);
  InclusionRadius(radius, at, coefficients.size() - 1);
  Widen(z, radius, false);
  // The disc has a root. Within the reach, it can only be this one.
  const Ball room = root.reach - (z - Midpoint(root.enclosure, precision)).Modulus();
  if (room.RealSign() <= 0 || mag_cmp(radius, arb_radref(acb_realref(Acb(from)))) > 0)
    return from + Ball(precision);
  return is_real ? z.RealPart() : z;
}

}  // namespace belvedere::core::chosen
