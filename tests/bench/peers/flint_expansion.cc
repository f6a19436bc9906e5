// A contact product through plain coordinates, for quadratic levels and a first slope of 1/2.
//
// Polynomials are cut by weight, not by their degree in z, so they hold no term beyond what the
// result needs. Conversions go by halves, and divide with inverses that are made beforehand.
#include <algorithm>
#include <vector>

#include "tests/bench/peers/peers.h"
#include "tests/bench/timer.h"
// FLINT comes last, for its macros.
#include "core/field/flint.h"
// After gmp.h.
#include <flint/nmod.h>

namespace belvedere::bench {
namespace {

using core::contact::Sum;
using core::contact::Term;
using core::contact::Weight;

// With z weighing 2 and x weighing 1. Row r has the terms of weight least + r.
struct Plain {
  Plain(std::int64_t degrees, std::int64_t first, std::int64_t end)
      : length(degrees),
        least(first),
        rows(std::max<std::int64_t>(0, end - first)),
        data(rows * (length / 2 + 1)) {}

  std::int64_t end() const { return least + rows; }
  mp_limb_t& At(std::int64_t weight, std::int64_t e) {
    return data[(weight - least) * (length / 2 + 1) + e / 2];
  }

  template <typename Visit>
  void ForEach(std::int64_t bound, const Visit& visit) const {
    for (std::int64_t weight = least; weight < std::min(bound, end()); ++weight) {
      for (std::int64_t e = weight & 1; e < length; e += 2)
        visit(weight, e, data[(weight - least) * (length / 2 + 1) + e / 2]);
    }
  }

  std::int64_t length;
  std::int64_t least;
  std::int64_t rows;
  std::vector<mp_limb_t> data;
};

class Expander {
 public:
  Expander(const core::contact::Tower& tower, Weight precision)
      : levels_(tower.levels()), field_(tower.field()) {
    nmod_init(&modulus_, fmpz_get_ui(core::Fmpz(field_.characteristic())));
    for (std::size_t k = 0; k <= levels_.size(); ++k)
      precision += levels_.variable(k).weight - (levels_.unit / 2 << k);
    coordinates_.emplace_back(2, 1, 2).At(1, 1) = 1;
    for (std::size_t k = 0; k <= levels_.size(); ++k) {
      const std::int64_t degree = std::int64_t{1} << k;
      inverses_.push_back(Invert(coordinates_[k], degree, Halves(precision)));
      if (k == levels_.size()) break;
      const Weight bound = degree * levels_.unit + precision;
      const Plain square = Multiply(coordinates_[k], coordinates_[k], Halves(bound));
      coordinates_.push_back(Add(square,
                                 Expand(levels_[k].polynomial.Digits(levels_[k].variable, 0, 2),
                                        k + 1, levels_[k].valuation() + precision),
                                 Halves(bound)));
    }
  }

  Sum Product(const Sum& a, const Sum& b, Weight precision) const {
    const Weight left = a.WeightRange().first;
    const Weight right = b.WeightRange().first;
    const Weight bound = left + right + precision;
    const Plain product = Multiply(Expand(a, levels_.size(), left + precision),
                                   Expand(b, levels_.size(), right + precision), Halves(bound));
    return Contract(product, levels_.size() + 1, bound);
  }

 private:
  std::int64_t Halves(Weight bound) const { return (2 * bound + levels_.unit - 1) / levels_.unit; }

  Plain Multiply(const Plain& a, const Plain& b, std::int64_t bound) const {
    Plain product(a.length + b.length - 1, a.least + b.least,
                  a.rows == 0 || b.rows == 0 ? 0 : std::min(bound, a.end() + b.end() - 1));
    if (product.rows == 0) return product;
    // Kronecker's substitution, without the gaps that parity leaves.
    const std::int64_t stride = product.length | 1;
    const auto pack = [&](const Plain& f) {
      std::vector<mp_limb_t> packed((stride * std::min(f.rows, product.rows) + f.length) / 2 + 1);
      f.ForEach(f.least + product.rows, [&](std::int64_t weight, std::int64_t e, mp_limb_t c) {
        packed[(stride * (weight - f.least) + e) / 2] = c;
      });
      return packed;
    };
    std::vector<mp_limb_t> x = pack(a);
    std::vector<mp_limb_t> y = pack(b);
    if (x.size() < y.size()) x.swap(y);
    std::vector<mp_limb_t> out(stride * product.rows / 2 + 1);
    _nmod_poly_mullow(out.data(), x.data(), std::ssize(x), y.data(), std::ssize(y),
                      std::min(std::ssize(out), std::ssize(x) + std::ssize(y) - 1), modulus_);
    const std::int64_t odd = (a.least & 1) + (b.least & 1);
    product.ForEach(bound, [&](std::int64_t weight, std::int64_t e, mp_limb_t /*zero*/) {
      const std::int64_t twice = stride * (weight - product.least) + e - odd;
      if (twice >= 0) product.At(weight, e) = out[twice / 2];
    });
    return product;
  }

  Plain Add(const Plain& a, const Plain& b, std::int64_t bound, bool subtract = false) const {
    const std::int64_t least = a.rows == 0   ? b.least
                               : b.rows == 0 ? a.least
                                             : std::min(a.least, b.least);
    Plain sum(std::max(a.length, b.length), least, std::min(bound, std::max(a.end(), b.end())));
    a.ForEach(bound,
              [&](std::int64_t weight, std::int64_t e, mp_limb_t c) { sum.At(weight, e) = c; });
    b.ForEach(bound, [&](std::int64_t weight, std::int64_t e, mp_limb_t c) {
      sum.At(weight, e) = (subtract ? nmod_sub : nmod_add)(sum.At(weight, e), c, modulus_);
    });
    return sum;
  }

  // The coefficients from `first` to before `last`, from the first weight that is there.
  static Plain Slice(const Plain& f, std::int64_t first, std::int64_t last, std::int64_t bound) {
    std::int64_t least = f.end();
    const auto inside = [&](std::int64_t e, mp_limb_t c) {
      return e >= first && e < last && c != 0;
    };
    f.ForEach(bound + first, [&](std::int64_t weight, std::int64_t e, mp_limb_t c) {
      if (inside(e, c)) least = std::min(least, weight);
    });
    Plain slice(last - first, least - first, std::min(bound, f.end() - first));
    f.ForEach(bound + first, [&](std::int64_t weight, std::int64_t e, mp_limb_t c) {
      if (inside(e, c)) slice.At(weight - first, e - first) = c;
    });
    return slice;
  }

  // The quotient of x^(2 degree) by f.
  Plain Invert(const Plain& f, std::int64_t degree, std::int64_t precision) const {
    Plain g(1, 0, 1);
    g.At(0, 0) = 1;
    for (std::int64_t known = 0, next = 1; known < degree; known = std::exchange(next, 2 * next)) {
      const Plain top = Slice(f, degree - next, degree + 1, next + precision);
      const Plain square = Multiply(g, g, 2 * known + precision);
      const Plain padded = Slice(g, known - next, known + 1, next + precision);
      g = Add(Add(padded, padded, next + precision),
              Slice(Multiply(square, top, 2 * known + next + precision), 2 * known,
                    2 * known + next + 1, next + precision),
              next + precision, true);
    }
    return g;
  }

  // Of a canonical form in the coordinates below `height`.
  Plain Expand(const Sum& a, std::size_t height, Weight bound) const {
    if (a.empty()) return {1, 0, 0};
    if (height == 0) {
      Plain series(1, Halves(a[0].weight), Halves(a.terms().back().weight) + 1);
      for (std::size_t i = 0; i < a.size(); ++i)
        series.At(Halves(a[i].weight), 0) = *a.coefficient(i).words;
      return series;
    }
    const core::contact::Variable& top = levels_.variable(height - 1);
    const Plain high = Expand(a.Lower(top, 1), height - 1, bound - top.weight);
    return Add(Expand(a.Digits(top, 0, 1), height - 1, bound),
               Multiply(high, coordinates_[height - 1], Halves(bound)), Halves(bound));
  }

  Sum Contract(const Plain& f, std::size_t height, Weight bound) const {
    Sum terms(field_, height == 0 ? f.data.size() : 0);
    if (height == 0) {
      f.ForEach(Halves(bound), [&](std::int64_t weight, std::int64_t /*e*/, core::Word c) {
        terms.Accumulate({0, weight * levels_.unit / 2}, {&c, 1});
      });
    }
    if (height == 0 || f.rows == 0) return terms;
    const std::int64_t n = std::int64_t{1} << --height;
    const std::int64_t end = Halves(bound);
    const Plain quotient =
        Slice(Multiply(Slice(f, n, 2 * n, end - n), inverses_[height], end), n, 2 * n, end - n);
    const Plain remainder =
        Slice(Add(f, Multiply(quotient, coordinates_[height], end), end, true), 0, n, end);
    const Term place = Term::Power(levels_.variable(height), 1);
    const Plain needed = Slice(quotient, 0, n, Halves(bound - place.weight));
    return Contract(remainder, height, bound) +
           Contract(needed, height, bound - place.weight).Times(place);
  }

  const core::contact::Levels& levels_;
  const core::Field& field_;
  nmod_t modulus_{};
  std::vector<Plain> coordinates_;
  std::vector<Plain> inverses_;
};

}  // namespace

std::pair<double, Sum> FlintContactProduct(const core::contact::Tower& tower, const Sum& a,
                                           const Sum& b, Weight precision) {
  const Expander expander(tower, precision);
  Sum product(tower.field());
  const double seconds = TimeOnce([&] { product = expander.Product(a, b, precision); }, 2);
  return {seconds, std::move(product)};
}

}  // namespace belvedere::bench
