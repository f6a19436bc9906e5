// Products, set-up, inverses and conversions over GF(2^60 - 93).
#include <cmath>
#include <optional>

#include "core/accel/atlas.h"
#include "core/directed/presentation.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

using core::Chart;
using core::Element;
using core::TowerPtr;
using core::Vector;
using support::Degrees;

constexpr double kMebibyte = 1 << 20;

struct Prepared {
  TowerPtr tower;
  double seconds;
  Memory memory;
};

// A fresh copy of a tower, made ready for a workload, up to and including its first product.
Prepared Prepare(const Element& a, const Element& b, Use use) {
  Prepared prepared{};
  prepared.memory = MeasureMemory([&] {
    prepared.seconds = TimeOnce([&] {
      prepared.tower = support::WithPlan(*a.tower(), Plan::kAuto);
      core::Prepare(*prepared.tower, use == Use::kStored ? Workload{0, kMany} : Workload{kMany, 0});
      const Element x(prepared.tower, a.Triangular());
      const Element y(prepared.tower, b.Triangular());
      core::Multiply(prepared.tower, {&x, 1}, {&y, 1}, use);
    });
  });
  return prepared;
}

struct ProductTimes {
  double stored;
  double one_shot;
};

ProductTimes ShapeRows(Run& run, const Degrees& degrees) {
  core::Random random(degrees.size());
  const TowerPtr tower = support::RandomTower(support::FieldOf(support::kP60), degrees, random);
  const core::Field& field = tower->field();
  const std::size_t d = tower->degree();
  const std::string name = NameOf(degrees);
  const Element a = support::RandomElement(tower, random);
  const Element b = support::RandomElement(tower, random);
  const bool quadratic = degrees.back() == 2;
  // The largest shape counts for growth and memory only.
  const auto at_most = [&](double bound) {
    return d <= 16384 ? Target::AtMost(bound, "F") : Target::None("F");
  };
  ProductTimes times{};

  Prepared once = Prepare(a, b, Use::kOneShot);
  std::optional<Element> product;
  {
    const Element x(once.tower, a.Triangular());
    const Element y(once.tower, b.Triangular());
    times.one_shot = Time([&] { product = OneShot(x, y); });
  }
  const Vector expected = product.value().Triangular();
  product.reset();
  once.tower.reset();

  const Prepared stored = Prepare(a, b, Use::kStored);
  const Element x(stored.tower, a.Triangular());
  const Element y(stored.tower, b.Triangular());
  times.stored = Time([&] { product = x * y; });
  const Chart& flat = core::ChartOf(stored.tower, Representation::kPrimitive);
  const Timed ntl = NtlProduct(flat.ring(), x.In(flat), y.In(flat));
  Check(Same(field, product.value().In(flat), ntl.result), "stored product, " + name);
  Check(Same(field, product->Triangular(), expected), "one-shot product, " + name);

  Compare(Row::kStoredProduct, "stored product, " + name, times.stored, "NTL", ntl.seconds,
          at_most(0.25));
  Compare(Row::kOneShotProduct, "one-shot product, " + name, times.one_shot, "NTL", ntl.seconds,
          at_most(2));
  if (degrees.size() == 2) {
    const Timed nested =
        NtlTowerProduct(tower->atlas().plain().ring(), a.Triangular(), b.Triangular());
    Check(Same(field, nested.result, expected), "zz_pEX");
    Compare(Row::kOneShotProduct, "one-shot product, " + name, times.one_shot, "NTL zz_pEX",
            nested.seconds, Target::Faster(4));
  }
  if (!quadratic) return times;

  const Timed flint = FlintProduct(flat.ring(), x.In(flat), y.In(flat));
  Check(Same(field, flint.result, ntl.result), "FLINT's product");
  run.curves["Belvedere, stored"][d] = times.stored;
  run.curves["Belvedere, one-shot"][d] = times.one_shot;
  run.curves["NTL, no tower"][d] = ntl.seconds;
  run.curves[FlintName() + ", no tower"][d] = flint.seconds;
  if (d <= 4096) {
    const Timed nested = NestedKaratsuba(*tower, a.Triangular(), b.Triangular());
    Check(Same(field, nested.result, expected), "nested Karatsuba");
    run.curves["nested Karatsuba"][d] = nested.seconds;
  }
  if (d == 4096) {
    Compare(Row::kStoredProduct, "stored product, " + name, times.stored,
            FlintName() + ", no tower", flint.seconds, Target::NoneFaster());
  }
  if (d != 4096 && d != 65536) return times;
  for (const auto& [use, prepared, bound] :
       {std::tuple("one-shot", once, 300), std::tuple("stored", stored, 1500)}) {
    const std::string work = std::string(use) + " products, " + name;
    Compare(Row::kSetUp, "set-up for " + work, prepared.seconds, "NTL", ntl.seconds,
            at_most(bound));
    Figure(Row::kMemory, "memory for " + work,
           "peak " + Rounded(prepared.memory.peak / kMebibyte) + " MiB",
           prepared.memory.kept / kMebibyte, Target::AtMost(d == 4096 ? 128 : 2048, "MiB"));
  }
  return times;
}

}  // namespace

void ProductRows(Run& run) {
  const ProductTimes first = ShapeRows(run, Degrees(10, 2));
  ShapeRows(run, Degrees(12, 2));
  ProductTimes last = ShapeRows(run, Degrees(14, 2));
  for (const Degrees& degrees :
       {Degrees(7, 3), Degrees(6, 4), Degrees{64, 64}, Degrees{2, 3, 5, 7, 11}})
    ShapeRows(run, degrees);
  if (!run.quick) last = ShapeRows(run, Degrees(16, 2));
  const double doublings = run.quick ? 4 : 6;
  const std::string range = run.quick ? "2^10 to 2^14" : "2^10 to 2^16";
  Figure(Row::kGrowth, "growth of stored products", range,
         std::log2(last.stored / first.stored) / doublings, Target::AtMost(1.2, "(exponent)"));
  Figure(Row::kGrowth, "growth of one-shot products", range,
         std::log2(last.one_shot / first.one_shot) / doublings, Target::AtMost(1.35, "(exponent)"));
}

void InverseAndConversionRows(Run& /*run*/) {
  const Degrees degrees(12, 2);
  const std::string name = NameOf(degrees);
  core::Random random(degrees.size());
  const TowerPtr tower = support::RandomTower(support::FieldOf(support::kP60), degrees, random);
  const Element a = support::RandomElement(tower, random);
  core::Prepare(*tower, {0, kMany});
  const Chart& flat = core::ChartOf(tower, Representation::kPrimitive);
  const core::Ring& ring = flat.ring();
  const core::Field& field = ring.field();
  std::optional<Element> inverse;
  const double ours = Time([&] { inverse = core::TryInvert(a); });
  const Timed ntl = NtlInverse(ring, a.In(flat));
  Check(Same(field, inverse.value().In(flat), ntl.result), "inverse");
  Compare(Row::kInverse, "inverse of a stored value, " + name, ours, "NTL InvMod", ntl.seconds,
          Target::Faster(2));

  Vector there;
  Vector back;
  const double to = Time([&] { there = flat.FromTriangular(a.Triangular()); });
  const double from = Time([&] { back = flat.ToTriangular(there); });
  Check(Same(field, back, a.Triangular()), "conversion");
  const Timed composition = NtlComposition(ring, there, inverse->In(flat));
  Check(
      Same(field, composition.result, core::Evaluate(ring, *ring.base(), there, inverse->In(flat))),
      "composition");
  Compare(Row::kConversion, "to the primitive form, " + name, to, "NTL CompMod, prepared",
          composition.seconds, Target::Faster(5));
  Compare(Row::kConversion, "from the primitive form, " + name, from, "NTL CompMod, prepared",
          composition.seconds, Target::Faster(5));
}

void SmallTowerRows(Run& run) {
  for (std::size_t height = 2; height <= 8; ++height) {
    core::Random random(height);
    const TowerPtr tower =
        support::RandomTower(support::FieldOf(support::kP60), Degrees(height, 2), random);
    const core::Field& field = tower->field();
    const std::size_t d = tower->degree();
    const std::size_t count = std::max<std::size_t>(64, 4096 / d);
    const Vector a = support::RandomVector(field, count * d, random);
    const Vector b = support::RandomVector(field, count * d, random);
    core::Prepare(*tower, {kMany, kMany});
    Vector products;
    const double ours = Time([&] { products = core::MultiplyTriangular(*tower, a, b); }) /
                        static_cast<double>(count);
    const Timed nested = NestedKaratsuba(*tower, a, b);
    Check(Same(field, products, nested.result), "batch");
    Compare(Row::kBatch, "one-shot products in a batch, " + NameOf(Degrees(height, 2)), ours,
            "nested Karatsuba", nested.seconds, Target::AtMost(1));

    const Element x = support::RandomElement(tower, random);
    const Element y = support::RandomElement(tower, random);
    const Chart& flat = core::ChartOf(tower, Representation::kPrimitive);
    run.curves["Belvedere, one-shot"][d] = ours;
    run.curves["Belvedere, stored"][d] = Time([&] { x* y; });
    run.curves["nested Karatsuba"][d] = nested.seconds;
    run.curves["NTL, no tower"][d] = NtlProduct(flat.ring(), x.In(flat), y.In(flat)).seconds;
    run.curves[FlintName() + ", no tower"][d] =
        FlintProduct(flat.ring(), x.In(flat), y.In(flat)).seconds;
  }
}

void SystemRows(Run& run) {
  struct System {
    const char* name;
    const char* p;
    std::optional<Timed> (*multiply)(const Element&, const Element&);
  };
  // Singular's primes end at 2^29.
  for (const System& system : {System{"PARI/GP", support::kP60, PariProduct},
                               {"Singular, 29 bits", "536870909", SingularProduct}}) {
    const std::size_t tallest = run.quick ? 8 : 10;
    for (std::size_t height = 4; height <= tallest; height += 2) {
      core::Random random(height);
      const TowerPtr tower =
          support::RandomTower(support::FieldOf(system.p), Degrees(height, 2), random);
      const Element a = support::RandomElement(tower, random);
      const Element b = support::RandomElement(tower, random);
      const Timed theirs = Installed(system.multiply(a, b), system.name);
      core::Prepare(*tower, {kMany, 0});
      Check(Same(tower->field(), OneShot(a, b).Triangular(), theirs.result), system.name);
      run.curves[system.name][tower->degree()] = theirs.seconds;
      if (height < tallest) continue;
      Compare(Row::kOneShotProduct, "one-shot product, " + NameOf(Degrees(height, 2)),
              Time([&] { OneShot(a, b); }), system.name, theirs.seconds, Target::NoneFaster());
    }
  }
}

}  // namespace belvedere::bench
