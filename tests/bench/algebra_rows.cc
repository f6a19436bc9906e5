// Invariants, factorization, determinants and gcds, beside PARI/GP.
#include <algorithm>
#include <functional>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "core/accel/atlas.h"
#include "core/algebra/invariants.h"
#include "core/algebra/matrices.h"
#include "core/algebra/polynomials.h"
#include "core/directed/factorization.h"
#include "core/directed/presentation.h"
#include "tests/bench/rows.h"
#include "tests/core/support/systems.h"

namespace belvedere::bench {
namespace {

using core::Element;
using core::Polynomial;
using core::TowerPtr;
using core::Vector;
using support::Degrees;
using support::PariVector;

// split gives a vector for each field of the tower: the values of the monomials there, as t_FFELT.
// timed prints the milliseconds of a call, and leaves its value in `result`.
constexpr const char* kFactorTower = R"(
value(v, m) = m * v~;
adjoined(m, n, g) = {
  my(r, w = m, e);
  if(poldegree(g) == 1, r = -polcoef(g, 0), e = ffextend(ffgen(m[1]), g); r = e[1]; w = ffmap(e[2], m));
  concat(vector(n, k, w * r^(k - 1)));
}
extended(m, tail) = {
  my(b = #m, n = #tail / b);
  my(f = X^n + Polrev(vector(n, k, value(tail[(k - 1) * b + 1 .. k * b], m)), X));
  [adjoined(m, n, g) | g <- Vec(factor(f)[, 1])];
}
split(tails) = my(all = [[ffgen([P, 1])^0]]); foreach(tails, tail, all = concat([extended(m, tail) | m <- all])); all;
timed(f) = my(n = 0, t = getabstime()); until(getabstime() - t >= 200, result = f(); n++); print((getabstime() - t) / n * 1.);
)";

double Milliseconds(const std::string& word) { return std::stod(word) * 1e-3; }

struct Times {
  double fresh;    // From the bare levels.
  double session;  // With the set-up done.
};

Times TimeOver(const TowerPtr& tower, const std::function<void(core::Splitting&)>& work) {
  const auto pass = [&](const TowerPtr& whole) {
    core::Splitting splitting(whole, core::Strategy::kDirected);
    work(splitting);
    Check(splitting.principal() == whole, "random input has one case");
  };
  core::Prepare(*tower, {kMany, kMany});
  return {Time([&] { pass(support::WithPlan(*tower, Plan::kAuto)); }), Time([&] { pass(tower); })};
}

void CharacteristicRows() {
  core::Random random(1);
  const TowerPtr tower =
      support::RandomTower(support::FieldOf(support::kP60), Degrees(10, 2), random);
  const Element a = support::RandomElement(tower, random);
  std::optional<Polynomial> ours;
  const double cold = Time([&] {
    const TowerPtr fresh = support::WithPlan(*tower, Plan::kAuto);
    ours = CharacteristicPolynomial(*fresh, Element(fresh, a.Triangular()));
  });
  core::Prepare(*tower, {0, kMany});
  const double warm = Time([&] { ours = CharacteristicPolynomial(*tower, a); });
  // Nested Mod would take hours, so PARI is given the primitive form, and its fastest function for
  // it.
  const std::string element =
      PariVector(tower->field(), a.In(core::ChartOf(tower, Representation::kPrimitive)));
  const std::vector<std::string> words = Installed(
      support::RunPari(
          *core::Present(tower, Representation::kPrimitive, "T").tower,
          kFactorTower +
              ("a = E(" + element +
               ");\ntimed(() -> minpoly(a)); foreach(Vecrev(lift(result)), c, print(c));")),
      "PARI/GP");
  Check(Same(tower->field(), ours.value().coefficients(),
             support::ReadVector(tower->field(), words, 1, 1025)),
        "characteristic polynomial");
  Compare(Row::kReducibleTower, "characteristic polynomial, 2^10, set-up on neither side", warm,
          "PARI/GP, no tower", Milliseconds(words[0]), Target::Faster(1));
  Compare(Row::kReducibleTower, "the same, with our set-up alone", cold, "PARI/GP, no tower",
          Milliseconds(words[0]), Target::NoneFaster());
}

}  // namespace

void AlgebraRows(Run& /*run*/) {
  CharacteristicRows();
  constexpr std::size_t kSide = 32;
  constexpr std::size_t kDegree = 64;
  constexpr std::size_t kCommon = 8;
  core::Random random(2);
  const TowerPtr levels =
      support::RandomTower(support::FieldOf(support::kP60), Degrees(8, 2), random);
  const core::Field& field = levels->field();
  const auto any = [&](std::size_t count) {
    return support::RandomVector(field, count * levels->degree(), random);
  };
  const Vector entries = any(kSide * kSide);
  const Polynomial common(levels, any(kCommon + 1));
  const Vector f = (Polynomial(levels, any(kDegree - kCommon + 1)) * common).coefficients();
  const Vector g = (Polynomial(levels, any(kDegree - kCommon + 1)) * common).coefficients();

  std::vector<std::size_t> degrees;
  const double factoring = Time([&] {
    const core::TowerFactorization points(support::WithPlan(*levels, Plan::kAuto));
    degrees.clear();
    for (const TowerPtr& point : points.fields()) degrees.push_back(point->degree());
  });
  std::optional<Element> determinant;
  const Times eliminating = TimeOver(levels, [&](core::Splitting& splitting) {
    core::Matrix a{kSide, kSide, {}};
    for (std::size_t at = 0; at < entries.size(); at += 256)
      a.entries.emplace_back(splitting.whole(), Vector(field, entries + at, 256));
    determinant = Determinant(splitting, a).Lower();
  });
  std::optional<Polynomial> gcd;
  const Times euclid = TimeOver(levels, [&](core::Splitting& splitting) {
    gcd = Gcd(splitting, {splitting.whole(), f}, {splitting.whole(), g});
  });

  // PARI's passage from the tower to its fields is not counted.
  std::ostringstream script;
  script << kFactorTower << "tails = List();\n";
  for (const core::Tower* level : levels->Levels())
    script << "listput(tails, " << PariVector(field, level->tail()) << ");\n";
  script << "timed(() -> split(tails)); fields = result;\n"
         << "images(v, m) = vector(#v / 256, k, value(v[256 * k - 255 .. 256 * k], m));\n"
         << "a = " << PariVector(field, entries) << "; f = " << PariVector(field, f)
         << "; g = " << PariVector(field, g) << ";\n"
         << "square(v) = matrix(32, 32, i, j, v[32 * i - 32 + j]);\n"
         << "as = [square(images(a, m)) | m <- fields];\n"
         << "fs = [[Polrev(images(f, m), X), Polrev(images(g, m), X)] | m <- fields];\n"
         << "timed(() -> [matdet(m) | m <- as]); print(lift(vecprod([norm(x) | x <- result])));\n"
         << "timed(() -> [gcd(p[1], p[2]) | p <- fs]); print(lift(vecprod([norm(polcoef(h, 0) / "
            "pollead(h)) | h <- result])));\n"
         << "foreach(vecsort([m[1].f | m <- fields]), n, print(n));";
  const std::vector<std::string> words =
      Installed(support::RunPari(*levels->Prefix(0), script.str()), "PARI/GP");
  std::sort(degrees.begin(), degrees.end());
  Check(words.size() == 5 + degrees.size() && degrees.size() > 1, "number of fields");
  for (std::size_t i = 0; i < degrees.size(); ++i)
    Check(words[5 + i] == std::to_string(degrees[i]), "degrees of the fields");
  Check(support::Digits(Norm(*determinant.value().tower(), *determinant)).front() == words[2],
        "determinant");
  Check(support::Digits(Norm(*gcd.value().tower(), gcd->coefficient(0))).front() == words[4],
        "gcd");

  const double pari = Milliseconds(words[0]);
  Compare(Row::kReducibleTower,
          "factorization, 2^8, into " + std::to_string(degrees.size()) + " fields", factoring,
          "PARI/GP", pari, Target::Faster(1));
  for (const auto& [name, ours, word] : {std::tuple("32 × 32 determinant", eliminating, words[1]),
                                         std::tuple("gcd of degree 64", euclid, words[3])}) {
    const double in_fields = Milliseconds(word);
    Compare(Row::kReducibleTower, std::string(name) + " over that tower, set-up on neither side",
            ours.session, "PARI/GP, in its fields", in_fields, Target::Faster(10));
    Compare(Row::kReducibleTower, "the same, set-up on both sides", ours.fresh,
            "PARI/GP, factoring first", pari + in_fields, Target::Faster(10));
  }
}

}  // namespace belvedere::bench
