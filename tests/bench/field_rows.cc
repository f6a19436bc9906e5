// Products over Q, over a big prime, and over other word primes.
#include <optional>

#include "core/accel/atlas.h"
#include "core/directed/presentation.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

using core::Element;
using core::Number;
using core::Polynomial;
using core::TowerPtr;
using support::Degrees;

Element IntegralElement(const TowerPtr& tower, core::Random& random) {
  return {tower, support::RandomVector(tower->field(), tower->degree(), random)};
}

// Adjoins a root of x^degree + linear x - constant.
TowerPtr Adjoin(const TowerPtr& tower, std::int64_t degree, const Element& constant,
                const std::optional<Element>& linear = {}) {
  const Polynomial x = Polynomial::Variable(*tower);
  Polynomial f = Power(x, degree) - Polynomial(constant);
  if (linear) f = f + Polynomial(*linear) * x;
  return Extend(tower, "x", f);
}

TowerPtr SquareRoots(std::size_t height) {
  TowerPtr tower = core::Tower::Over(support::FieldOf("0"), Plan::kAuto);
  for (const std::int64_t p : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47}) {
    if (tower->height() < height) tower = Adjoin(tower, 2, Element::Constant(*tower, p));
  }
  return tower;
}

// The planner of each prime has seen enough products to have settled.
double SettledTime(const Element& a, const Element& b, int products) {
  for (int i = 0; i < products; ++i) a* b;
  return Time([&] { a* b; });
}

using Peer = Timed (*)(const core::Ring&, const core::Vector&, const core::Vector&);

// Beside a peer's product modulo the minimal polynomial of a primitive element.
void BesideFlat(Row row, const std::string& name, const TowerPtr& tower,
                const std::string& peer_name, Peer peer, const Target& target) {
  core::Random random(tower->degree());
  const Element a = support::RandomElement(tower, random);
  const Element b = support::RandomElement(tower, random);
  core::Prepare(*tower, {kMany, kMany});
  const core::Chart& flat = core::ChartOf(tower, Representation::kPrimitive);
  const Timed theirs = peer(flat.ring(), a.In(flat), b.In(flat));
  Check(Same(tower->field(), (a * b).In(flat), theirs.result) &&
            Same(tower->field(), OneShot(a, b).In(flat), theirs.result),
        name);
  Compare(row, "stored product, " + name, Time([&] { a* b; }), peer_name, theirs.seconds, target);
  Compare(row, "one-shot product, " + name, Time([&] { OneShot(a, b); }), peer_name, theirs.seconds,
          target);
}

}  // namespace

void RationalRows(Run& /*run*/) {
  core::Random random(1);
  TowerPtr dense = core::Tower::Over(support::FieldOf("0"), Plan::kAuto);
  while (dense->height() < 8)
    dense = dense->Extend("x", support::RandomVector(dense->field(), 2 * dense->degree(), random));
  for (const auto& [name, tower] :
       {std::pair("Q, dense 2^8", dense), std::pair("Q, square roots, 2^10", SquareRoots(10))}) {
    const Element a = IntegralElement(tower, random);
    const Element b = IntegralElement(tower, random);
    const Timed pari = Installed(PariProduct(a, b), "PARI/GP");
    const double first = TimeOnce([&] { a* b; });
    Compare(Row::kRationalProduct, std::string("first product, ") + name, first, "PARI/GP",
            pari.seconds, tower == dense ? Target::Faster(20) : Target::NoneFaster());
    Compare(Row::kRationalProduct, std::string("product, ") + name, SettledTime(a, b, 200),
            "PARI/GP", pari.seconds, Target::Faster(20));
    Check(Same(tower->field(), (a * b).Triangular(), pari.result), name);
  }

  // PARI cannot do this one, so the plain product over Q checks it.
  const TowerPtr tower = SquareRoots(15);
  const Element a = IntegralElement(tower, random);
  const Element b = IntegralElement(tower, random);
  std::optional<Element> product;
  const double seconds = TimeOnce([&] { product = a * b; });
  const TowerPtr plain = support::WithPlan(*tower, Plan::kPlain);
  Check(Same(tower->field(), product.value().Triangular(),
             (Element(plain, a.Triangular()) * Element(plain, b.Triangular())).Triangular()),
        "2^15");
  Figure(Row::kRationalProduct, "first product, Q, square roots, 2^15", "", seconds,
         Target::None("s"));
}

void OtherPrimeRows(Run& /*run*/) {
  // The prime of BLS12-381, from its parameter.
  const Number z = -Number::FromUnsigned(0xd201000000010000);
  const core::FieldPtr field =
      core::Field::Create((z - 1).Power(2) * (z.Power(4) - z.Power(2) + 1) / 3 + z);
  TowerPtr tower = core::Tower::Over(field, Plan::kAuto);
  tower = Adjoin(tower, 2, Element::Constant(*tower, -1));
  tower = Adjoin(tower, 3, Element::Root(tower) + Element::Constant(*tower, 1));
  tower = Adjoin(tower, 2, Element::Root(tower));
  BesideFlat(Row::kOtherPrimes, "BLS12-381's tower", tower, FlintName() + " fq_mul", FlintProduct,
             Target::AtMost(1));
  core::Random random(2);
  BesideFlat(Row::kOtherPrimes, "2^8 over its prime",
             support::RandomTower(field, Degrees(8, 2), random), "NTL ZZ_pX", NtlProduct,
             Target::AtMost(3));
  BesideFlat(Row::kOtherPrimes, "2^12, p = 2^31 − 1",
             support::RandomTower(support::FieldOf("2147483647"), Degrees(12, 2), random), "NTL",
             NtlProduct, Target::None());
  BesideFlat(Row::kOtherPrimes, "2^12, Goldilocks",
             support::RandomTower(support::FieldOf("18446744069414584321"), Degrees(12, 2), random),
             "NTL ZZ_pX", NtlProduct, Target::None());
}

void BinaryTowerRows(Run& /*run*/) {
  TowerPtr binary = core::Tower::Over(support::FieldOf("2"), Plan::kAuto);
  const Element one = Element::Constant(*binary, 1);
  while (binary->height() < 7)
    binary = Adjoin(binary, 2, one, binary->height() == 0 ? one : Element::Root(binary));
  BesideFlat(Row::kBinaryTower, "binary tower, 2^7", binary, "NTL GF2E", NtlBinaryProduct,
             Target::None());
}

}  // namespace belvedere::bench
