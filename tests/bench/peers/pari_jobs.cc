// Whole jobs in PARI/GP, each by the fastest of the methods that were tried for it.
#include <map>
#include <string>
#include <utility>

#include "tests/bench/peers/job.h"
#include "tests/core/support/systems.h"
#include "tests/core/support/towers.h"

namespace belvedere::bench {
namespace {

// tabulate sets B to the matrices of multiplication by the monomials, and Top to that of the top
// root y. flatten sets M to the minimal polynomial of y, K to the coordinates of its powers, and Ki
// to the inverse of K. In one level there is nothing to flatten.
constexpr const char* kPrelude = R"(
regular(e) = sum(k = 1, #e, e[k] * B[k]);
tabulate() = {
  B = [matid(1)];
  foreach(levels, tail, my(b = #B, m = #tail / b, lower);
    Top = matconcat(matrix(m, m, i, j, if(j == m, -regular(tail[(i - 1) * b + 1 .. i * b]), (i == j + 1) * B[1])));
    lower = [matconcat(matdiagonal(vector(m, i, e))) | e <- B];
    B = concat([[e * power | e <- lower] | power <- powers(Top, m - 1, matid(m * b))]));
}
flatten() = {
  if(#levels == 1, K = Ki = 1; M = y^#levels[1] + Polrev(levels[1], y); return);
  tabulate();
  my(v = B[1][, 1]);
  K = matconcat(vector(#B, k, my(w = v); v = Top * v; w)); Ki = K^-1; M = y^#B - Polrev(Ki * v, y);
}
tofield(e) = Polrev(Ki * e~, y);
fromfield(e) = Vec(K * Colrev(lift(e) + 0 * y, poldegree(M)));
polynomial(k) = Polrev([tofield(e) | e <- operands[(k - 1) * n + 1 .. k * n]], x) * Mod(1, M);
coefficients(f) = concat([fromfield(c) | c <- Vecrev(f)]);
)";

// The name of a method, and the body of a function that gives the numbers of the answer.
std::pair<std::string, std::string> MethodOf(const Job& job) {
  using enum Job::Kind;
  // Flattening would give small elements large coefficients.
  if (job.kind == kLoop && job.levels.size() > 1) {
    return {"algmul", R"(tabulate();
          my(A = algtableinit(B), e = operands[1]~, one = B[1][, 1], s = 0 * one);
          for(i = 0, n - 1, s += algmul(A, e + i * one, algsqr(A, e) - i * one)); Vec(s))"};
  }
  static const std::map<Job::Kind, std::pair<std::string, std::string>> methods = {
      // matdet on Mod is slower: seven times, for 40 × 40 over the cubic field.
      {kDeterminant, {"interpolation", R"(flatten();
          my(A = matrix(n, n, i, j, tofield(operands[(i - 1) * n + j])), q = denominator(Ki), m = (n * (poldegree(M) - 1) + 1) \ 2);
          A *= q; fromfield(polinterpolate([-m..m], [matdet(subst(A, y, k)) | k <- [-m..m]], y) % M / q^n))"}},
      {kSolve, {"matsolve over Z", R"(tabulate();
          Vec(matsolve(matconcat(matrix(n, n, i, j, regular(operands[(i - 1) * n + j]))), concat(operands[n^2 + 1 .. n^2 + n])~)))"}},
      {kResultant,
       {"polresultant", "flatten(); fromfield(polresultant(polynomial(1), polynomial(2)))"}},
      {kGcd, {"gcd", R"(flatten();
          my(h = polynomial(3), r = gcd(polynomial(1) * h, polynomial(2) * h)); coefficients(r * (1 / pollead(r))))"}},
      {kXgcd, {"polresultantext", R"(flatten();
          my([u, v, r] = polresultantext(polynomial(1), polynomial(2))); r = 1 / r;
          concat(coefficients(u * r), coefficients(v * r)))"}},
      // It takes a third of the time of minpoly.
      {kMinimalPolynomial, {"charpoly", R"(flatten();
          my(h = charpoly(Mod(tofield(operands[1]), M))); Vecrev(h / gcd(h, h')))"}},
      {kSquareRoots, {"successive norms", R"(my(h = x);
          foreach(levels, c, h = lift(subst(h, x, x + Mod(y, y^2 + c[1])));
            h = polcoef(h, 0, y)^2 + c[1] * polcoef(h, 1, y)^2);
          Vecrev(h))"}},
      {kLoop, {"Mod", R"(flatten();
          my(e = Mod(tofield(operands[1]), M), s = 0); for(i = 0, n - 1, s += (e + i) * (e * e - i)); fromfield(s))"}},
  };
  return methods.at(job.kind);
}

std::string VectorOf(const std::vector<Coordinates>& elements) {
  std::string text = "[";
  for (const Coordinates& element : elements) {
    text += text.size() == 1 ? "[" : ",[";
    for (const int c : element) text.append(std::to_string(c)).append(",");
    text.back() = ']';
  }
  return text + "]";
}

}  // namespace

std::optional<Answer> PariAnswer(const Job& job) {
  const auto [method, body] = MethodOf(job);
  // Its clock counts milliseconds, so a quick job is repeated.
  const std::string script =
      kPrelude + ("n = " + std::to_string(job.n)) + "; levels = " + VectorOf(job.levels) +
      ";\nwork() = {" + body + ";}\ntext = \"" + VectorOf(job.operands) + "\";\n" +
      "runs = 0; start = getabstime();\n"
      "until(getabstime() - start >= 200, operands = eval(text); answer = [Str(c) | c <- work()]; "
      "runs++);\n"
      "print(round(1000 * (getabstime() - start) / runs)); foreach(answer, c, print(c));";
  const auto words =
      core::testing::RunPari(*core::Tower::Over(core::testing::FieldOf("0"), Plan::kAuto), script);
  if (!words) return std::nullopt;
  return Answer{method, std::stod(words->at(0)) * 1e-6, {words->begin() + 1, words->end()}};
}

}  // namespace belvedere::bench
