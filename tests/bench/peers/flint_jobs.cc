// Whole jobs on FLINT, and on Antic, which FLINT 3 includes. They have no matrices or polynomials
// over number fields with modular methods, so each job is brought to one over Z, as their users do.
#include <cstdlib>
#include <deque>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/bench/peers/job.h"
#include "tests/bench/timer.h"
// FLINT comes last, for its macros.
#include "core/field/flint.h"
// After gmp.h.
#include <flint/fmpq_mat.h>
#include <flint/fmpz_poly_mat.h>
#if __FLINT_VERSION >= 3
#include <flint/nf_elem.h>
#else
#include <antic/nf_elem.h>
#endif

namespace belvedere::bench {
namespace {

using core::Length;
using core::Owned;
using Integer = Owned<fmpz, fmpz_clear>;
using Fraction = Owned<fmpq, fmpq_clear>;
using Matrix = Owned<fmpz_mat_struct, fmpz_mat_clear>;
using RationalMatrix = Owned<fmpq_mat_struct, fmpq_mat_clear>;
using Polynomial = Owned<fmpz_poly_struct, fmpz_poly_clear>;
using RationalPolynomial = Owned<fmpq_poly_struct, fmpq_poly_clear>;
using Numbers = std::vector<std::string>;

std::string Text(const fmpq* a) {
  const std::unique_ptr<char, void (*)(void*)> text(fmpq_get_str(nullptr, 10, a), flint_free);
  return text.get();
}

Numbers ColumnOf(const fmpq_mat_t a) {
  Numbers numbers;
  for (slong i = 0; i < a->r; ++i) numbers.push_back(Text(fmpq_mat_entry(a, i, 0)));
  return numbers;
}

Numbers CoefficientsOf(const fmpz_poly_t f) {
  Numbers numbers;
  Fraction c(fmpq_init);
  for (slong i = 0; i < f->length; ++i) {
    fmpz_set(&c->num, f->coeffs + i);
    numbers.push_back(Text(c));
  }
  return numbers;
}

// The regular representation of a tower: each element as the integer matrix that multiplies by it.
class Regular {
 public:
  explicit Regular(const std::vector<Coordinates>& levels) {
    fmpz_mat_one(monomials_.emplace_back(fmpz_mat_init, 1, 1));
    for (const Coordinates& tail : levels) Adjoin(tail);
  }

  slong degree() const { return Length(monomials_.size()); }
  const fmpz_mat_struct* monomial(slong k) const { return monomials_[k]; }
  const fmpz_mat_struct* top_root() const { return monomials_[top_root_]; }

  // Adds that of an element to the block of `a` in this row and column of blocks.
  void AddTo(fmpz_mat_t a, slong row, slong column, std::span<const int> element) const {
    const slong d = degree();
    Owned<fmpz_mat_struct, fmpz_mat_window_clear> block(
        fmpz_mat_window_init, a, row * d, column * d, (row + 1) * d, (column + 1) * d);
    for (std::size_t k = 0; k < element.size(); ++k)
      fmpz_mat_scalar_addmul_si(block, monomials_[k], element[k]);
  }

 private:
  // The new root acts as a companion matrix of blocks.
  void Adjoin(std::span<const int> tail) {
    const std::size_t below = monomials_.size();
    const slong blocks = Length(tail.size() / below);
    const slong d = Length(tail.size());
    Matrix root(fmpz_mat_init, d, d);
    for (slong i = 0; i < blocks; ++i) AddTo(root, i, blocks - 1, tail.subspan(i * below, below));
    fmpz_mat_neg(root, root);
    for (slong i = 1; i < blocks; ++i) AddTo(root, i, i - 1, Coordinates{1});
    std::deque<Matrix> next;
    for (std::size_t k = 0; k < below; ++k) {
      Coordinates monomial(k + 1);
      monomial[k] = 1;
      next.emplace_back(fmpz_mat_init, d, d);
      for (slong i = 0; i < blocks; ++i) AddTo(next.back(), i, i, monomial);
    }
    for (std::size_t k = below; k < tail.size(); ++k) {
      next.emplace_back(fmpz_mat_init, d, d);
      fmpz_mat_mul(next[k], next[k - below], root);
    }
    monomials_.swap(next);
    top_root_ = below;
  }

  std::deque<Matrix> monomials_;
  std::size_t top_root_ = 0;  // Its place among them.
};

// A tower as Q[y]/(modulus), where y is its top root.
class Flat {
 public:
  explicit Flat(const std::vector<Coordinates>& levels)
      : d_(Length(levels.back().size())),
        powers_(fmpz_mat_init, d_, d_),
        inverse_(fmpz_mat_init, d_, d_) {
    if (levels.size() == 1) {
      fmpz_mat_one(powers_);
      fmpz_mat_one(inverse_);
      fmpz_one(scale_);
      for (slong i = 0; i < d_; ++i) fmpq_poly_set_coeff_si(modulus_, i, levels[0][i]);
    } else {
      Flatten(Regular(levels));
    }
    fmpq_poly_set_coeff_si(modulus_, d_, 1);
  }

  slong degree() const { return d_; }
  const fmpq_poly_struct* modulus() const { return modulus_; }
  // A common denominator of all integral elements.
  const fmpz* scale() const { return scale_; }

  // The element times scale(), as a polynomial in y.
  void Scaled(fmpz_poly_t out, const Coordinates& element) const {
    Matrix column(fmpz_mat_init, d_, 1);
    for (slong i = 0; i < d_; ++i) fmpz_set_si(fmpz_mat_entry(column, i, 0), element[i]);
    Scaled(out, column);
  }

  // The triangular coordinates of f(y) / scale()^exponent.
  Numbers Back(const fmpz_poly_t f, ulong exponent) const {
    RationalPolynomial g(fmpq_poly_init);
    Integer divisor(fmpz_init);
    fmpq_poly_set_fmpz_poly(g, f);
    fmpq_poly_rem(g, g, modulus_);
    fmpz_pow_ui(divisor, scale_, exponent);
    fmpq_poly_scalar_div_fmpz(g, g, divisor);
    return Back(g);
  }

  Numbers Back(const fmpq_poly_t f) const {
    RationalMatrix column(fmpq_mat_init, d_, 1);
    RationalMatrix out(fmpq_mat_init, d_, 1);
    for (slong i = 0; i < d_; ++i) fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(column, i, 0), f, i);
    fmpq_mat_mul_r_fmpz_mat(out, powers_, column);
    return ColumnOf(out);
  }

 private:
  void Scaled(fmpz_poly_t out, const fmpz_mat_t column) const {
    Matrix image(fmpz_mat_init, d_, 1);
    fmpz_mat_mul(image, inverse_, column);
    for (slong i = d_; i-- > 0;) fmpz_poly_set_coeff_fmpz(out, i, fmpz_mat_entry(image, i, 0));
  }

  void Flatten(const Regular& regular) {
    Matrix power(fmpz_mat_init, d_, 1);
    fmpz_one(fmpz_mat_entry(power, 0, 0));
    for (slong k = 0; k < d_; ++k) {
      for (slong i = 0; i < d_; ++i)
        fmpz_set(fmpz_mat_entry(powers_, i, k), fmpz_mat_entry(power, i, 0));
      fmpz_mat_mul(power, regular.top_root(), power);
    }
    RationalMatrix inverse(fmpq_mat_init, d_, d_);
    fmpq_mat_set_fmpz_mat(inverse, powers_);
    if (fmpq_mat_inv(inverse, inverse) == 0)
      throw std::logic_error("the top root does not generate");
    fmpq_mat_get_fmpz_mat_matwise(inverse_, scale_, inverse);
    Polynomial last(fmpz_poly_init);
    Scaled(last, power);
    fmpq_poly_set_fmpz_poly(modulus_, last);
    fmpq_poly_scalar_div_fmpz(modulus_, modulus_, scale_);
    fmpq_poly_neg(modulus_, modulus_);
  }

  slong d_;
  Matrix powers_;   // Column k holds the triangular coordinates of y^k.
  Matrix inverse_;  // Its inverse, times scale_.
  Integer scale_{fmpz_init};
  RationalPolynomial modulus_{fmpq_poly_init};
};

Numbers Determinant(const Job& job) {
  const Flat field(job.levels);
  const slong n = Length(job.n);
  Owned<fmpz_poly_mat_struct, fmpz_poly_mat_clear> a(fmpz_poly_mat_init, n, n);
  for (slong k = 0; k < n * n; ++k)
    field.Scaled(fmpz_poly_mat_entry(a, k / n, k % n), job.operands[k]);
  Polynomial determinant(fmpz_poly_init);
  fmpz_poly_mat_det(determinant, a);
  return field.Back(determinant, n);
}

Numbers SolutionOf(const fmpz_mat_t a, const fmpz_mat_t b) {
  RationalMatrix x(fmpq_mat_init, a->c, 1);
  if (fmpq_mat_solve_fmpz_mat(x, a, b) == 0) throw std::logic_error("the system is singular");
  return ColumnOf(x);
}

Numbers Solve(const Job& job) {
  const Regular regular(job.levels);
  const slong n = Length(job.n);
  const slong d = regular.degree();
  Matrix a(fmpz_mat_init, n * d, n * d);
  Matrix b(fmpz_mat_init, n * d, 1);
  for (slong k = 0; k < n * n; ++k) regular.AddTo(a, k / n, k % n, job.operands[k]);
  for (slong k = 0; k < n * d; ++k)
    fmpz_set_si(fmpz_mat_entry(b, k, 0), job.operands[n * n + k / d][k % d]);
  return SolutionOf(a, b);
}

// Solves Sylvester's system.
Numbers Xgcd(const Job& job) {
  const Regular regular(job.levels);
  const slong n = Length(job.n);
  const slong degree = n - 1;
  const slong size = 2 * degree * regular.degree();
  Matrix a(fmpz_mat_init, size, size);
  Matrix b(fmpz_mat_init, size, 1);
  for (slong j = 0; j < 2 * degree; ++j) {
    for (slong k = 0; k < n; ++k)
      regular.AddTo(a, j % degree + k, j, job.operands[j / degree * n + k]);
  }
  fmpz_one(fmpz_mat_entry(b, 0, 0));
  return SolutionOf(a, b);
}

// Interpolates it from its values at y = 0, 1, -1, 2, ..., wherever neither degree drops.
Numbers Resultant(const Job& job) {
  const Flat field(job.levels);
  const slong n = Length(job.n);
  std::deque<Polynomial> coefficients;
  for (const Coordinates& c : job.operands)
    field.Scaled(coefficients.emplace_back(fmpz_poly_init), c);
  const slong count = 2 * (n - 1) * (field.degree() - 1) + 1;
  Matrix points(fmpz_mat_init, 1, count);
  Matrix values(fmpz_mat_init, 1, count);
  Polynomial f(fmpz_poly_init);
  Polynomial g(fmpz_poly_init);
  Integer c(fmpz_init);
  for (slong found = 0, y = 0; found < count; y = y > 0 ? -y : 1 - y) {
    fmpz* point = fmpz_mat_entry(points, 0, found);
    fmpz_set_si(point, y);
    for (slong k = 0; k < 2 * n; ++k) {
      fmpz_poly_evaluate_fmpz(c, coefficients[k], point);
      fmpz_poly_set_coeff_fmpz(k < n ? f : g, k % n, c);
    }
    if (f->length == n && g->length == n)
      fmpz_poly_resultant(fmpz_mat_entry(values, 0, found++), f, g);
  }
  fmpz_poly_interpolate_fmpz_vec(f, fmpz_mat_entry(points, 0, 0), fmpz_mat_entry(values, 0, 0),
                                 count);
  return field.Back(f, 2 * (n - 1));
}

// The number field of a flattened tower, and elements of it that last as long as it does.
class NumberField {
 public:
  explicit NumberField(const Flat& flat) : flat_(flat), field_(nf_init, flat.modulus()) {}
  NumberField(const NumberField&) = delete;
  NumberField& operator=(const NumberField&) = delete;
  ~NumberField() {
    for (nf_elem_struct& element : elements_) nf_elem_clear(&element, field_);
  }

  nf_struct* get() { return field_; }
  nf_elem_struct* Zero() {
    nf_elem_init(&elements_.emplace_back(), field_);
    return &elements_.back();
  }
  nf_elem_struct* Element(const Coordinates& coordinates) {
    Polynomial scaled(fmpz_poly_init);
    RationalPolynomial f(fmpq_poly_init);
    flat_.Scaled(scaled, coordinates);
    fmpq_poly_set_fmpz_poly(f, scaled);
    fmpq_poly_scalar_div_fmpz(f, f, flat_.scale());
    nf_elem_struct* element = Zero();
    nf_elem_set_fmpq_poly(element, f, field_);
    return element;
  }

 private:
  const Flat& flat_;
  Owned<nf_struct, nf_clear> field_;
  std::deque<nf_elem_struct> elements_;
};

// The square-free part of the characteristic polynomial. The element is integral, in one level.
Numbers MinimalPolynomial(const Job& job) {
  const Flat flat(job.levels);
  NumberField field(flat);
  Matrix a(fmpz_mat_init, flat.degree(), flat.degree());
  Integer denominator(fmpz_init);
  nf_elem_rep_mat_fmpz_mat_den(a, denominator, field.Element(job.operands[0]), field.get());
  Polynomial h(fmpz_poly_init);
  Polynomial repeated(fmpz_poly_init);
  fmpz_mat_charpoly(h, a);
  fmpz_poly_derivative(repeated, h);
  fmpz_poly_gcd(repeated, h, repeated);
  fmpz_poly_div(h, h, repeated);
  return CoefficientsOf(h);
}

// For each root s, where s^2 = -c, Horner's rule gives h(x + s) = u + s v. The next h is its norm.
Numbers SumOfSquareRoots(const Job& job) {
  Polynomial h(fmpz_poly_init);
  fmpz_poly_set_coeff_si(h, 1, 1);
  for (const Coordinates& level : job.levels) {
    Polynomial u(fmpz_poly_init);
    Polynomial v(fmpz_poly_init);
    Polynomial next(fmpz_poly_init);
    for (slong k = h->length; k-- > 0;) {
      fmpz_poly_shift_left(next, u, 1);
      fmpz_poly_set_coeff_fmpz(next, 0, h->coeffs + k);
      fmpz_poly_scalar_addmul_si(next, v, -level[0]);
      fmpz_poly_shift_left(v, v, 1);
      fmpz_poly_add(v, v, u);
      fmpz_poly_swap(u, next);
    }
    fmpz_poly_sqr(h, u);
    fmpz_poly_sqr(v, v);
    fmpz_poly_scalar_addmul_si(h, v, level[0]);
  }
  return CoefficientsOf(h);
}

Numbers Loop(const Job& job) {
  const Flat flat(job.levels);
  NumberField field(flat);
  nf_struct* nf = field.get();
  nf_elem_struct* x = field.Element(job.operands[0]);
  nf_elem_struct* sum = field.Zero();
  nf_elem_struct* left = field.Zero();
  nf_elem_struct* right = field.Zero();
  nf_elem_struct* product = field.Zero();
  for (slong i = 0; i < Length(job.n); ++i) {
    nf_elem_add_si(left, x, i, nf);
    nf_elem_mul(right, x, x, nf);
    nf_elem_sub_si(right, right, i, nf);
    nf_elem_mul(product, left, right, nf);
    nf_elem_add(sum, sum, product, nf);
  }
  RationalPolynomial f(fmpq_poly_init);
  nf_elem_get_fmpq_poly(f, sum, nf);
  return flat.Back(f);
}

// By the table of the products of monomials. Flattening would give small elements large
// coefficients.
Numbers LoopInTower(const Job& job) {
  const Regular regular(job.levels);
  const slong d = regular.degree();
  Matrix table(fmpz_mat_init, d, d * d);  // Row j has the product of monomial j with each in turn.
  for (slong j = 0; j < d; ++j) {
    for (slong k = 0; k < d * d; ++k)
      fmpz_set(fmpz_mat_entry(table, j, k), fmpz_mat_entry(regular.monomial(j), k % d, k / d));
  }
  // Elements are rows.
  Matrix multiples(fmpz_mat_init, 1, d * d);
  const auto add_product = [&](fmpz_mat_t out, const fmpz_mat_t a, const fmpz_mat_t b) {
    fmpz_mat_mul(multiples, a, table);
    for (slong k = 0; k < d; ++k) {
      _fmpz_vec_scalar_addmul_fmpz(fmpz_mat_entry(out, 0, 0), fmpz_mat_entry(multiples, 0, k * d),
                                   d, fmpz_mat_entry(b, 0, k));
    }
  };
  Matrix x(fmpz_mat_init, 1, d);
  Matrix left(fmpz_mat_init, 1, d);
  Matrix right(fmpz_mat_init, 1, d);
  Matrix sum(fmpz_mat_init, 1, d);
  for (slong k = 0; k < d; ++k) fmpz_set_si(fmpz_mat_entry(x, 0, k), job.operands[0][k]);
  for (slong i = 0; i < Length(job.n); ++i) {
    fmpz_mat_set(left, x);
    fmpz_add_si(fmpz_mat_entry(left, 0, 0), fmpz_mat_entry(x, 0, 0), i);
    fmpz_mat_zero(right);
    fmpz_set_si(fmpz_mat_entry(right, 0, 0), -i);
    add_product(right, x, x);
    add_product(sum, left, right);
  }
  RationalMatrix column(fmpq_mat_init, d, 1);
  for (slong k = 0; k < d; ++k)
    fmpz_set(fmpq_mat_entry_num(column, k, 0), fmpz_mat_entry(sum, 0, k));
  return ColumnOf(column);
}

}  // namespace

std::optional<Answer> FlintAnswer(const Job& job) {
  std::string text;
  for (const Coordinates& element : job.operands) {
    for (const int c : element) text.append(std::to_string(c)).append(" ");
  }
  const auto by = [&](const char* method, Numbers (*work)(const Job&)) {
    Answer answer{method, 0, {}};
    Job read = job;
    answer.seconds = TimeJob([&] {
      char* at = text.data();
      for (Coordinates& element : read.operands) {
        for (int& c : element) c = static_cast<int>(std::strtol(at, &at, 10));
      }
      answer.numbers = work(read);
    });
    return answer;
  };
  switch (job.kind) {
    using enum Job::Kind;
    case kDeterminant:
      return by("interpolation", Determinant);
    case kSolve:
      return by("solving over Z", Solve);
    case kResultant:
      return by("interpolation", Resultant);
    case kXgcd:
      return by("solving over Z", Xgcd);
    case kMinimalPolynomial:
      return by("charpoly over Z", MinimalPolynomial);
    case kSquareRoots:
      return by("successive norms", SumOfSquareRoots);
    case kLoop:
      return job.levels.size() == 1 ? by("Antic", Loop) : by("table of products", LoopInTower);
    case kGcd:
      break;
  }
  return std::nullopt;
}

}  // namespace belvedere::bench
