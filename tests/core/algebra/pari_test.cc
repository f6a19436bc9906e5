// Algebra over towers against PARI/GP, on seeded random input.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "core/accel/atlas.h"
#include "core/algebra/invariants.h"
#include "core/algebra/matrices.h"
#include "core/algebra/polynomials.h"
#include "core/directed/factorization.h"
#include "core/directed/panorama.h"
#include "core/directed/presentation.h"
#include "core/directed/recombination.h"
#include "tests/core/support/systems.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

using Words = std::vector<std::string>;

void Append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

Words Pari(const Tower& tower, const std::string& script) {
  return RunPari(tower, script).value_or(Words{"PARI/GP is not installed"});
}

// An element that vanishes on about a third of the fields, so that degrees and ranks differ among
// them.
Element Patchy(const TowerPtr& tower, const TowerFactorization& points, Random& random) {
  std::vector<Element> images;
  for (const TowerPtr& field : points.fields()) {
    images.push_back(random() % 3 == 0 ? Element::Constant(*field, 0)
                                       : RandomElement(field, random));
  }
  return points.Recombine(images).Embed(tower);
}

// Writes values over one field for GP, in a primitive element, and ours as GP will print them.
class Comparison {
 public:
  explicit Comparison(const TowerPtr& field)
      : field_(field), chart_(ChartOf(field, Representation::kPrimitive)) {}

  std::string Text(const Element& a) const {
    return "E(" + PariVector(field_->field(), Flat(a)) + ")";
  }
  std::string Text(const Polynomial& f) const {
    std::string text = "(0";
    for (std::size_t k = 0; k < f.length(); ++k)
      text += " + " + Text(f.coefficient(k)) + "*X^" + std::to_string(k);
    return text + ")";
  }
  std::string Text(const Matrix& a) const {
    std::string text = "Mat([";
    for (std::size_t i = 0; i < a.entries.size(); ++i)
      text.append(i == 0 ? "" : i % a.columns == 0 ? ";" : ",").append(Text(a.entries[i]));
    return text + "])";
  }

  void Expect(const std::string& expression, const Element& ours) {
    script_ << "show(" << expression << ");\n";
    Append(expected_, Digits(field_->field(), Flat(ours)));
  }
  void Expect(const std::string& expression, const Polynomial& ours) {
    script_ << "r = " << expression << ";\n";
    for (std::size_t k = 0; k < ours.length(); ++k)
      Expect("polcoef(r, " + std::to_string(k) + ", X)", ours.coefficient(k));
    ExpectNumber("r == 0 || poldegree(r, X) < " + std::to_string(ours.length()), 1);
  }
  void Expect(const std::string& expression, const Matrix& ours) {
    script_ << "r = " << expression << ";\n";
    for (std::size_t i = 0; i < ours.entries.size(); ++i) {
      Expect("r[" + std::to_string(i / ours.columns + 1) + "," +
                 std::to_string(i % ours.columns + 1) + "]",
             ours.entries[i]);
    }
  }
  void ExpectNumber(const std::string& expression, std::size_t ours) {
    script_ << "print(" << expression << ");\n";
    expected_.push_back(std::to_string(ours));
  }
  void Let(const std::string& name, const std::string& text) {
    script_ << name << " = " << text << ";\n";
  }

  void Check() const {
    ASSERT_EQ(Pari(*Present(field_, Representation::kPrimitive, "T").tower, script_.str()),
              expected_)
        << script_.str();
  }

 private:
  Vector Flat(const Element& a) const { return Transfer(a, *field_).Embed(field_).In(chart_); }

  TowerPtr field_;
  const Chart& chart_;
  std::ostringstream script_;
  Words expected_;
};

class PariTest : public ::testing::TestWithParam<std::string> {
 protected:
  TowerPtr Separable() {
    return Separate(ReducibleTower(field_, {3, 2}, random_, false), {}).front().tower;
  }

  FieldPtr field_ = FieldOf(GetParam());
  Random random_{13};
};

// Runs `compute` in every case. It gives what to do with each field of the case.
template <typename Compute>
void InEveryField(const TowerPtr& tower, Compute compute) {
  std::size_t degree = 0;
  Explore({{tower, {}}}, [&](Branch& branch) -> Report {
    std::function<void(Comparison&)> expect;
    branch.Direct([&](Splitting& splitting) { expect = compute(branch, splitting); });
    const TowerFactorization points(branch.principal());
    for (const TowerPtr& field : points.fields()) {
      Comparison comparison(field);
      expect(comparison);
      comparison.Check();
      degree += field->degree();
    }
    return {};
  });
  EXPECT_EQ(degree, tower->degree());
}

TEST_P(PariTest, Polynomials) {
  for (const std::size_t n : {std::size_t{2}, std::size_t{field_->is_rational() ? 3U : 11U}}) {
    const TowerPtr tower = Separable();
    const TowerFactorization points(tower);
    const auto any = [&](std::size_t length) {
      Polynomial f(Element::Constant(*tower, 0));
      while (length-- > 0)
        f = f * Polynomial::Variable(*tower) + Polynomial(Patchy(tower, points, random_));
      return f;
    };
    const Polynomial common = any(2);
    const Polynomial whole_f = any(n + 1) * common * common;
    const Polynomial whole_g = any(n) * (n == 2 ? common : any(1));
    const Element whole_x = RandomElement(tower, random_);
    InEveryField(tower, [&](Branch& branch, Splitting& splitting) {
      const Polynomial f = branch.Import(whole_f);
      const Polynomial g = branch.Import(whole_g);
      const Element x = branch.Import(whole_x);
      const Polynomial divisor =
          g * Polynomial::Variable(*tower) + Polynomial(Element::Constant(*tower, 1));
      return [=, gcd = Gcd(splitting, f, g), bezout = ExtendedGcd(splitting, f, g),
              fg = Resultant(splitting, f, g), gf = Resultant(splitting, divisor, f),
              part = SquarefreePart(splitting, f),
              division = DivideWithRemainder(splitting, f, divisor)](Comparison& c) {
        c.Let("monic(p)", "if(p == 0, 0, p / pollead(p, X))");
        c.Let("res(p, q)",
              "if(p == 0 || q == 0, 0, if(poldegree(p, X) * poldegree(q, X), "
              "matdet(polsylvestermatrix(p, q)), "
              "pollead(p, X)^poldegree(q, X) * pollead(q, X)^poldegree(p, X)))");
        c.Let("euclid(p, q)", "while(q != 0, [p, q] = [q, divrem(p, q, X)[2]]); monic(p)");
        c.Let("f", c.Text(f));
        c.Let("g", c.Text(g));
        c.Let("s", c.Text(part));
        c.Expect("euclid(f, g)", gcd);
        c.Expect("euclid(f, g)", bezout.gcd);
        c.Expect(c.Text(bezout.u) + " * f + " + c.Text(bezout.v) + " * g", gcd);
        c.Expect("res(f, g)", fg);
        c.Expect("res(g * X + 1, f)", gf);
        c.Expect("divrem(f, g * X + 1, X)[1]", division.quotient);
        c.Expect("divrem(f, g * X + 1, X)[2]", division.remainder);
        c.Expect("subst(f, X, " + c.Text(x) + ")", Evaluate(f, x));
        c.Expect("subst(g, X, X^2 + 1)", Compose(g, Power(Polynomial::Variable(*tower), 2) +
                                                        Polynomial(Element::Constant(*tower, 1))));
        c.ExpectNumber(
            "if(f == 0, s == 0, euclid(s, deriv(s, X)) == 1 && euclid(f, s) == s && "
            "euclid(s^poldegree(f, X), f) == monic(f))",
            1);
      };
    });
  }
}

TEST_P(PariTest, Matrices) {
  for (const std::size_t n :
       {std::size_t{1}, std::size_t{3}, std::size_t{field_->is_rational() ? 4U : 7U}}) {
    const TowerPtr tower = Separable();
    const TowerFactorization points(tower);
    const auto any = [&](std::size_t rows, std::size_t columns) {
      Matrix a{rows, columns, {}};
      while (a.entries.size() < rows * columns) a.entries.push_back(Patchy(tower, points, random_));
      return a;
    };
    const Matrix square = any(n, n);
    const Matrix right = any(n, 2);
    const Matrix thin = Multiply(*tower, any(n + 1, (n + 1) / 2), any((n + 1) / 2, n + 3));
    InEveryField(tower, [&](Branch& branch, Splitting& splitting) {
      const auto import = [&](Matrix a) {
        for (Element& x : a.entries) x = branch.Import(x);
        return a;
      };

      const Matrix a = import(square);
      const Matrix b = import(right);
      return
          [=, product = Multiply(*branch.ambient(), a, b), determinant = Determinant(splitting, a),
           rank = Rank(splitting, a), low = Rank(splitting, import(thin)),
           inverse = Inverse(splitting, a), solution = Solve(splitting, a, b)](Comparison& c) {
            c.Let("a", c.Text(a));
            c.Let("b", c.Text(b));
            c.Expect("a * b", product);
            c.Expect("matdet(a)", determinant);
            c.ExpectNumber("matrank(a)", rank);
            c.ExpectNumber("matrank(" + c.Text(thin) + ")", low);
            c.ExpectNumber("2 * (matdet(a) != 0)",
                           std::size_t{inverse.has_value()} + std::size_t{solution.has_value()});
            if (inverse) c.Expect("a^-1", *inverse);
            if (solution) c.Expect("a^-1 * b", *solution);
          };
    });
  }
}

constexpr const char* kMatrixOfProduct =
    "d = vecprod(D); one = if(P, Mod(1, P), 1);\n"
    "M(a) = one * Mat(vector(d, j, flat(liftall(a * E(vector(d, i, i == j))), H)~));\n"
    "coefficients(f) = foreach(Vecrev(liftall(f)), c, print(c));\n";

TEST_P(PariTest, Invariants) {
  for (int trial = 0; trial < 6; ++trial) {
    const Degrees degrees = trial % 2 == 0 ? Degrees{2, 1, 3, 2} : Degrees{4, 4};
    const TowerPtr tower = trial < 4
                               ? ReducibleTower(field_, degrees, random_, trial >= 2)
                               : RandomTower(field_, degrees, random_, Plan::kPrimitive,
                                             trial == 4 ? Levels::kNilpotent : Levels::kDense);
    std::string script = kMatrixOfProduct;
    Words expected;
    const Element top = Element::Root(tower);
    for (const Element& a :
         {RandomElement(tower, random_), RandomElement(tower->parent(), random_), top * top,
          Element::Constant(*tower, 0), Element::Constant(*tower, -1)}) {
      script += "m = M(E(" + PariVector(*field_, a.Embed(tower).Triangular()) +
                ")); coefficients(charpoly(m)); coefficients(minpoly(m)); print(lift(trace(m))); "
                "print(lift(matdet(m)));\n";
      Append(expected, Digits(CharacteristicPolynomial(*tower, a)));
      Append(expected, Digits(MinimalPolynomial(a)));
      Append(expected, Digits(Trace(*tower, a)));
      Append(expected, Digits(Norm(*tower, a)));
    }
    ASSERT_EQ(Pari(*tower, script), expected) << trial;
  }
}

// Over GF(p) the fields are as many as the dimension of what Frobenius fixes. Over Q they are as
// many as the factors of the minimal polynomial of a primitive element.
TEST_P(PariTest, NumberOfFields) {
  for (int trial = 0; trial < 4; ++trial) {
    const Degrees degrees = {2, 3, 2};
    const TowerPtr whole = trial < 2 ? ReducibleTower(field_, degrees, random_, false)
                                     : RandomTower(field_, degrees, random_, Plan::kAuto,
                                                   trial == 2 ? Levels::kSparse : Levels::kDense);
    const TowerPtr tower = Separate(whole, {}).front().tower;
    const std::string count = field_->is_rational()
                                  ? "print(#factor(charpoly(M(E(vector(d, i, 1000^i)))))~);"
                                  : "print(#matker(one * Mat(vector(d, j, flat(liftall(E(vector(d, "
                                    "i, i == j))^P), H)~)) - 1));";
    ASSERT_EQ(Pari(*tower, kMatrixOfProduct + count),
              Words{std::to_string(TowerFactorization(tower).fields().size())});
  }
}

// Theorem 7.14: the determinant over the whole tower, from its cases.
TEST_P(PariTest, RecombinedDeterminant) {
  for (int trial = 0; trial < 4; ++trial) {
    const TowerPtr tower =
        Separate(ReducibleTower(field_, {3, 2, 2}, random_, false), {}).front().tower;
    const TowerFactorization points(tower);
    Start start{tower, {}};
    std::string entries;
    while (start.carried.size() < 9) {
      start.carried.push_back(Patchy(tower, points, random_));
      entries += ",E(" + PariVector(*field_, start.carried.back().Triangular()) + ")";
    }
    History history;
    std::vector<Part> parts;
    const Pass pass = [&](Branch& branch) -> Report {
      std::optional<Element> determinant;
      branch.Direct([&](Splitting& splitting) {
        determinant = Determinant(splitting, {3, 3, branch.carried()});
      });
      return [&parts, value = branch.Reduce(*determinant)] {
        parts.push_back({value.tower(), value.Triangular()});
      };
    };
    Explore({start}, pass, {.history = &history});
    const Part whole = Recombine(history, parts).value();
    ASSERT_EQ(Digits(*whole.tower), Digits(*tower));
    // The rule of Sarrus, which does not divide.
    const std::string script = "m = [" + entries.substr(1) +
                               "]; show(sum(j = 0, 2, m[j + 1] * (m[(j + 1) % 3 + 4] * "
                               "m[(j + 2) % 3 + 7] - m[(j + 2) % 3 + 4] * m[(j + 1) % 3 + 7])));";
    ASSERT_EQ(Pari(*tower, script), Digits(*field_, whole.elements));
  }
}

INSTANTIATE_TEST_SUITE_P(Each, PariTest,
                         ::testing::Values("2", "3", "101", kP60, "18446744073709551629", "0"));

}  // namespace
}  // namespace belvedere::core::testing
