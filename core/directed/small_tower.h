// The small prefix of a tower, for a loop: its arithmetic, and zero tests that cannot split.
//
// Everything here is a short cut. It gives the value that Element and Branch would, or it declines,
// and the caller asks them. In particular an element that is neither zero nor a unit is declined,
// so the tower splits at the same tests, and into the same cases, with or without this class.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/field/small_arithmetic.h"
#include "core/tower/element.h"

namespace belvedere::core {

// Used by one thread. Storage, operands and sizes are as in SmallArithmetic.
class SmallTower {
 public:
  static constexpr std::size_t kDeclined = SmallArithmetic::kDeclined;

  // For the longest prefix of a separable tower that has a small degree. Null if the plan asks for
  // another method, or the limits are so low that the general path might refuse a small operation.
  // It costs up to a hundred products.
  static std::unique_ptr<SmallTower> Create(const TowerPtr& tower);
  // Up to kLargestTabledDegree, any tower is small. So is one level over GF(p) up to
  // kLargestDegree, which has no other chart to choose: its products are the ring's, less the
  // allocation.
  static constexpr std::size_t kLargestDegree = 64;
  static bool IsSmall(const Tower& tower);

  SmallArithmetic& arithmetic() { return *arithmetic_; }

  // Room for one element, which lasts as long as this object.
  Word* NewStorage();

  // Whether the element lies in the small prefix, or in one below it.
  bool Contains(const Element& a) const {
    const std::size_t height = a.tower()->height();
    return height < prefixes_.size() && prefixes_[height] == a.tower();
  }
  // Of such an element. The result has the degree of its tower.
  std::size_t Load(Word* out, const Element& a);
  // The result has degree 1. Throws if p divides the denominator.
  std::size_t Load(Word* out, const Number& a);
  Element ToElement(SmallElement a);
  // The tower of that element.
  const TowerPtr& TowerOf(SmallElement a) const { return by_degree_[a.degree]; }

  // The result has the larger of the two degrees.
  std::size_t Multiply(Word* out, SmallElement a, SmallElement b) {
    return a.degree >= b.degree ? arithmetic_->Multiply(out, a, b)
                                : arithmetic_->Multiply(out, b, a);
  }
  // The exponent is 1 or more.
  std::size_t Power(Word* out, SmallElement a, std::uint64_t exponent);
  // Declines what is no unit of the whole prefix.
  std::size_t Invert(Word* out, SmallElement a);

  // True if `a` is zero at all solutions of `principal`, a factor of the tower, and false if it is
  // so at none. Otherwise it gives nothing, as it may for any element that is not zero.
  std::optional<bool> IsZero(SmallElement a, const TowerPtr& principal);

 private:
  // A separable prefix is a product of fields, and each has an idempotent e that is 1 there and 0
  // on the others. So a e = 0 says that `a` vanishes on that field, for one product in place of an
  // inversion. Finding the fields takes a factorization, which the tests must first earn. A prefix
  // that is known to be a field needs none of this.
  struct Fields {
    struct Idempotent {
      Element element;
      SmallElement small;
    };

    std::size_t tests = 0;                // That have been declined for want of the idempotents.
    std::vector<Idempotent> idempotents;  // Empty until they are known.
    TowerPtr principal;                   // The factor to which `live` refers.
    std::vector<SmallElement> live;       // The idempotents of the fields that lie in it.
  };

  explicit SmallTower(const TowerPtr& prefix);

  // Empty if they pass a limit, are not small, or are so many that an inversion costs less.
  std::vector<Fields::Idempotent> FindIdempotents(const TowerPtr& prefix);

  std::vector<TowerPtr> prefixes_;  // By height.
  // By degree, where a prefix has it: the lowest such prefix, and its fields.
  std::array<TowerPtr, kLargestDegree + 1> by_degree_;
  std::array<Fields, kLargestDegree + 1> fields_;
  std::unique_ptr<SmallArithmetic> arithmetic_;
  std::vector<Vector> storage_;  // All that NewStorage has given out.
  Word* scratch_;
  Vector coordinates_;  // Scratch, in the field's own form.
};

}  // namespace belvedere::core
