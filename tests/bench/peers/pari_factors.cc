// Factors, roots and splitting fields in PARI/GP.
#include <string>

#include "tests/bench/peers/factoring.h"
#include "tests/core/support/systems.h"

namespace belvedere::bench {
namespace {

// Sets `answer`, and prints the microseconds that it took. GP's clock counts milliseconds, so quick
// work is repeated.
std::string Timing(const std::string& work) {
  return "runs = 0; start = getabstime();\nuntil(getabstime() - start >= 200, answer = " + work +
         "; runs++);\nprint(round(1000 * (getabstime() - start) / runs));\n";
}

// The polynomial as f, with coefficients that are plain polynomials in the root.
std::string Input(const core::Polynomial& f) {
  return "f = liftall(Polrev(pieces(" +
         core::testing::PariVector(f.tower()->field(), f.coefficients()) + ", " +
         std::to_string(f.length()) +
         ", H), X)); if(H, M = liftall(T[1]));\n"
         // PARI 2.15 may overflow its stack in variables that varhigher has made.
         "f = subst(f, X, x); if(H, f = subst(f, V[1], y); M = subst(M, V[1], y));\n";
}

// By the function `method`, which gives a matrix of factors or a vector of roots.
std::optional<Factors> FactorsBy(const core::Polynomial& f, const std::string& method,
                                 const std::string& arguments, bool gives_roots) {
  const core::Tower& tower = *f.tower();
  const std::string script =
      Input(f) + Timing(method + arguments) + "foreach(" +
      (gives_roots ? "[x - r | r <- answer]" : "answer[, 1]") +
      ", g, if(!P && H, g *= Mod(1, M)); g = liftall(g / pollead(g)); print(poldegree(g));"
      " foreach(Vecrev(g), c, foreach(Vecrev(c, if(H, D[1], 1)), e, print(e))));";
  const auto words = core::testing::RunPari(tower, script);
  if (!words) return std::nullopt;
  Factors factors{method, std::stod(words->at(0)) * 1e-6, {}};
  for (std::size_t at = 1; at < words->size(); at += 1 + factors.monic.back().size()) {
    const std::size_t size = (std::stoul((*words)[at]) + 1) * tower.degree();
    factors.monic.push_back(core::testing::ReadVector(tower.field(), *words, at + 1, size));
  }
  return factors;
}

}  // namespace

std::optional<Factors> PariFactors(const core::Polynomial& f, Sought sought) {
  const core::Tower& tower = *f.tower();
  const bool is_flat = tower.height() == 0;
  const bool wants_roots = sought != Sought::kFactors;
  if (!tower.field().is_rational()) {
    return FactorsBy(f, wants_roots ? "polrootsmod" : "factormod",
                     is_flat ? "(f, P)" : "(f, [M, P])", wants_roots);
  }
  if (is_flat) return FactorsBy(f, "factor", "(f)", false);
  std::optional<Factors> best =
      FactorsBy(f, wants_roots ? "nfroots" : "nffactor", "(M, f)", wants_roots);
  if (!best || sought != Sought::kConjugates) return best;
  Factors other = FactorsBy(f, "nfgaloisconj", "(M)", true).value();
  return other.seconds < best->seconds ? other : best;
}

std::optional<SplitField> PariSplittingField(const core::Polynomial& f) {
  const auto words = core::testing::RunPari(
      *f.tower(), Input(f) + Timing("nfsplitting(f, , 1)") + "print(poldegree(answer[1]));");
  if (!words) return std::nullopt;
  return SplitField{std::stod(words->at(0)) * 1e-6, std::stoul(words->at(1))};
}

}  // namespace belvedere::bench
