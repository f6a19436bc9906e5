#include "tests/core/support/systems.h"

#include <sstream>
#include <string>

#include "tests/bench/peers/peers.h"

namespace belvedere::bench {
namespace {

namespace support = core::testing;

// The first word is the time in microseconds, and the others the product.
std::optional<Timed> Read(const std::optional<std::vector<std::string>>& words,
                          const core::Tower& tower) {
  if (!words) return std::nullopt;
  // Singular warns, in a comment, if it lacks the modules that make it fast.
  if (words->at(0) == "//") return std::nullopt;
  return Timed{std::stod(words->at(0)) * 1e-6,
               support::ReadVector(tower.field(), *words, 1, tower.degree())};
}

}  // namespace

std::optional<Timed> PariProduct(const core::Element& a, const core::Element& b) {
  const core::Tower& tower = *a.tower();
  std::ostringstream script;
  script << "a = E(" << support::PariVector(tower.field(), a.Triangular()) << ");\n"
         << "b = E(" << support::PariVector(tower.field(), b.Triangular()) << ");\n"
         << "n = 0; t = getabstime(); until(getabstime() - t >= 200, c = a * b; n++);\n"
         << "print(round(1000 * (getabstime() - t) / n)); show(c);";
  return Read(support::RunPari(tower, script.str()), tower);
}

std::optional<Timed> SingularProduct(const core::Element& a, const core::Element& b) {
  const core::Tower& tower = *a.tower();
  std::vector<std::string> monomials{"1"};
  for (const core::Tower* level : tower.Levels()) {
    for (std::size_t i = 0; monomials.size() < level->degree(); ++i) {
      monomials.push_back(monomials[i] + "*x(" + std::to_string(level->height()) + ")");
    }
  }
  std::ostringstream script;
  const auto print = [&](const core::Vector& v) {
    for (std::size_t i = 0; i < v.size(); ++i)
      script << "+" << tower.field().Get(v + i).ToString() << "*" << monomials[i];
    script << ";\n";
  };
  script << "ring r = " << tower.field().characteristic().ToString() << ", x(" << tower.height()
         << "..1), lp; ideal I;\n";
  for (const core::Tower* level : tower.Levels()) {
    script << "I[" << level->height() << "] = x(" << level->height() << ")^"
           << level->level_degree();
    print(level->tail());
  }
  script << "attrib(I, \"isSB\", 1); poly a = 0";
  print(a.Triangular());
  script << "poly b = 0";
  print(b.Triangular());
  script << "poly c; int n = 0; int t = rtimer; while (rtimer - t < 200000) { c = reduce(a * b, "
            "I); n++; }\n"
         << "print((rtimer - t) div n); ideal basis = 1";
  for (std::size_t i = 1; i < monomials.size(); ++i) script << "," << monomials[i];
  script << "; matrix m = coeffs(ideal(c), basis); for (n = 1; n <= nrows(m); n++) { print(m[n, "
            "1]); }";
  return Read(support::RunSingular(script.str()), tower);
}

}  // namespace belvedere::bench
