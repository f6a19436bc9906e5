// Seeded expression trees, evaluated both exactly and by Arb alone.
#pragma once

#include <cstdint>
#include <random>
#include <string>

#include "core/chosen/inverse.h"
#include "core/chosen/order.h"
#include "core/chosen/radicals.h"
#include "core/chosen/roots.h"

namespace belvedere::core::chosen {

inline constexpr Precision kReferencePrecision = 1024;

struct Sample {
  Algebraic exact;
  Ball reference;
  std::string text;
};

class RandomNumbers {
 public:
  explicit RandomNumbers(std::uint64_t seed) : random_(seed) {}

  std::int64_t Between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(random_() % (most - least + 1));
  }

  Sample Tree(int depth) {
    if (depth == 0) return Leaf();
    const Sample a = Tree(depth - 1);
    const std::int64_t kind = Between(0, 6);
    // A ball cannot tell on which side of the cut its number is.
    const bool is_on_cut = a.reference.RealSign() <= 0 && !a.reference.IsExactlyReal() &&
                           a.reference.ImaginaryPart().MayBeZero();
    if (kind <= 1 && !is_on_cut && !a.reference.MayBeZero()) {
      const std::int64_t index = 2 + kind;
      return {Power(a.exact, Number(1) / index), a.reference.Root(index),
              "(" + a.text + ")^(1/" + std::to_string(index) + ")"};
    }
    if (kind == 2) return {Conjugate(a.exact), a.reference.Conjugate(), "conj(" + a.text + ")"};
    const Sample b = Tree(static_cast<int>(Between(0, depth - 1)));
    const auto text = [&](const char* sign) {
      return "(" + a.text + ")" + sign + "(" + b.text + ")";
    };
    if (kind == 3) return {a.exact * b.exact, a.reference * b.reference, text("*")};
    if (kind == 4 && !b.reference.MayBeZero())
      return {a.exact * Invert(b.exact), a.reference * b.reference.Inverse(), text("/")};
    if (kind == 5) return {a.exact - b.exact, a.reference - b.reference, text("-")};
    return {a.exact + b.exact, a.reference + b.reference, text("+")};
  }

 private:
  Sample Leaf() {
    const std::int64_t kind = Between(0, 3);
    if (kind == 0) {
      const Number turns = Number(Between(1, 11)) / Between(1, 12);
      return {RootOfUnity(turns), Ball::RootOfUnity(turns, kReferencePrecision),
              "(-1)^(2*" + turns.ToString() + ")"};
    }
    const Number n = Number(Between(1, 18) * (Between(0, 3) == 0 ? -1 : 1)) / Between(1, 2);
    const Ball ball(n, kReferencePrecision);
    return {Power(n, Number(1) / kind), ball.Root(kind),
            "(" + n.ToString() + ")^(1/" + std::to_string(kind) + ")"};
  }

  std::mt19937_64 random_;
};

}  // namespace belvedere::core::chosen
