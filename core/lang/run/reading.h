// The two readings of a tower. They share sums and products, and differ in what they do about zero.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/directed/branch.h"
#include "core/lang/run/meter.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::lang {

// Used by one thread. As with a Branch, IsZero, Invert, Normalize, Adjoin and Carry may replace the
// ambient tower, and operands that are older than such a call go through Import.
class Reading {
 public:
  virtual ~Reading() = default;

  // The tower in which sums and products are computed.
  virtual const TowerPtr& ambient() const = 0;
  // Its factor at whose solutions IsZero tests. Null in the ring reading, which looks at none.
  virtual const TowerPtr* principal() const = 0;
  // The same value, over a prefix of the ambient tower.
  virtual Element Import(const Element& a) const = 0;
  virtual Polynomial Import(const Polynomial& f) const = 0;
  // Levels count from 1.
  virtual Element Root(std::size_t level) = 0;

  virtual bool IsZero(const Element& a) = 0;
  // Throws Reason::kDivisionByZero or Reason::kZeroDivisor.
  virtual Element Invert(const Element& a) = 0;
  // Drops the leading coefficients that are zero.
  virtual Polynomial Normalize(const Polynomial& f) = 0;
  // False if the polynomial has no root. Throws Reason::kInvalidTower if it defines no level.
  virtual bool Adjoin(std::string name, const Polynomial& f) = 0;

  // As Branch::Direct, for a built-in. Throws Reason::kType in the ring reading, which has no
  // tests.
  using Algorithm = std::function<void(Splitting&)>;
  virtual void Direct(std::string_view builtin, const Algorithm& algorithm) = 0;

  // The first `height` levels, as traces, norms and factors see them: in the ring reading as they
  // are, and otherwise as a field, to which the principal branch shrinks.
  virtual TowerPtr TowerForInvariants(std::size_t height, Meter& meter) = 0;

  // The inputs that this pass was handed or has computed.
  virtual std::span<const Element> carried() const = 0;
  virtual void Carry(const Element& a) = 0;
};

// The tower as a ring: nothing splits, and only units can be inverted.
class RingReading final : public Reading {
 public:
  explicit RingReading(TowerPtr tower) : tower_(std::move(tower)) {}

  const TowerPtr& ambient() const override { return tower_; }
  const TowerPtr* principal() const override { return nullptr; }
  Element Import(const Element& a) const override { return a; }
  Polynomial Import(const Polynomial& f) const override { return f; }
  Element Root(std::size_t level) override;
  bool IsZero(const Element& a) override { return a.IsZero(); }
  Element Invert(const Element& a) override;
  Polynomial Normalize(const Polynomial& f) override { return f; }
  bool Adjoin(std::string name, const Polynomial& f) override;
  void Direct(std::string_view builtin, const Algorithm& algorithm) override;
  TowerPtr TowerForInvariants(std::size_t height, Meter& /*meter*/) override {
    return tower_->Prefix(height);
  }
  std::span<const Element> carried() const override { return carried_; }
  void Carry(const Element& a) override { carried_.push_back(a); }

 private:
  // `role` names the element in the error, as in "the divisor".
  Element InvertUnit(const Element& a, const std::string& role) const;

  TowerPtr tower_;
  std::vector<std::optional<Element>> roots_;  // Kept for the coordinates that they remember.
  std::vector<Element> carried_;
};

// The tower as a set of solutions, of which a pass follows the principal branch.
class SolutionsReading final : public Reading {
 public:
  // `keeps_root` is asked after each root is adjoined. If it says no, that root is no solution.
  explicit SolutionsReading(Branch& branch, std::function<bool()> keeps_root = nullptr)
      : branch_(branch), keeps_root_(std::move(keeps_root)) {}

  const TowerPtr& ambient() const override { return branch_.ambient(); }
  const TowerPtr* principal() const override { return &branch_.principal(); }
  Element Import(const Element& a) const override { return branch_.Import(a); }
  Polynomial Import(const Polynomial& f) const override { return branch_.Import(f); }
  Element Root(std::size_t level) override { return branch_.Root(level); }
  bool IsZero(const Element& a) override { return branch_.IsZero(a); }
  Element Invert(const Element& a) override;
  Polynomial Normalize(const Polynomial& f) override { return branch_.Normalize(f); }
  bool Adjoin(std::string name, const Polynomial& f) override;
  void Direct(std::string_view /*builtin*/, const Algorithm& algorithm) override {
    branch_.Direct(algorithm);
  }
  TowerPtr TowerForInvariants(std::size_t height, Meter& meter) override;
  std::span<const Element> carried() const override { return branch_.carried(); }
  void Carry(const Element& a) override { branch_.Carry(a); }

 private:
  Branch& branch_;
  std::function<bool()> keeps_root_;
};

}  // namespace belvedere::core::lang
