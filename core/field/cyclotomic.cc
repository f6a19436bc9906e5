#include "core/field/cyclotomic.h"

#include <algorithm>

#include "core/field/flint.h"

namespace belvedere::core {
namespace {

using WordPolynomial = Owned<nmod_poly_struct, nmod_poly_clear>;

// FLINT's gcd of this length takes about as long as may pass between two polls.
constexpr std::size_t kLongestSearched = 1 << 14;
// The primes of the tests lie above this.
constexpr ulong kLeastPrime = ulong{1} << 30;
// n / Totient(n) is less than this for n below 10^11.
constexpr std::uint64_t kMostRatioToTotient = 7;

// False if p divides a denominator.
bool Reduce(nmod_poly_struct* image, const Vector& f) {
  for (std::size_t i = f.size(); i-- > 0;) {
    const fmpq* c = Fmpq(f + i);
    if (fmpq_is_zero(c) != 0) continue;
    ulong residue = fmpz_fdiv_ui(fmpq_numref(c), image->mod.n);
    if (fmpz_is_one(fmpq_denref(c)) == 0) {
      const ulong denominator = fmpz_fdiv_ui(fmpq_denref(c), image->mod.n);
      if (denominator == 0) return false;
      residue = nmod_div(residue, denominator, image->mod);
    }
    nmod_poly_set_coeff_ui(image, Length(i), residue);
    PollAfter(c);
  }
  return true;
}

// A root of unity is a root of the reversed polynomial too.
std::uint64_t MostRootsOfUnity(const Vector& f) {
  const ulong p = n_nextprime(kLeastPrime, 1);
  WordPolynomial image(nmod_poly_init, p);
  WordPolynomial reversed(nmod_poly_init, p);
  if (!Reduce(image, f) || nmod_poly_is_zero(image) != 0) return 0;
  nmod_poly_reverse(reversed, image, Length(f.size()));
  nmod_poly_gcd(image, image, reversed);
  return static_cast<std::uint64_t>(nmod_poly_degree(image));
}

bool VanishesAtOrder(const Vector& f, std::uint64_t order) {
  ulong p = kLeastPrime / order * order + 1;
  while (n_is_prime(p) == 0) p += order;
  WordPolynomial image(nmod_poly_init, p);
  if (!Reduce(image, f)) return false;
  const std::vector<std::uint64_t> primes = PrimeFactors(order);
  for (ulong base = 2;; ++base) {
    const ulong root = nmod_pow_ui(base, (p - 1) / order, image->mod);
    const auto is_short_by = [&](ulong q) { return nmod_pow_ui(root, order / q, image->mod) == 1; };
    if (std::ranges::none_of(primes, is_short_by)) return nmod_poly_evaluate_nmod(image, root) == 0;
  }
}

}  // namespace

std::vector<std::uint64_t> PrimeFactors(std::uint64_t n) {
  BELVEDERE_ASSERT(n > 0);
  n_factor_t found;
  n_factor_init(&found);
  if (n > 1) n_factor(&found, n, /*proved=*/1);
  std::vector<std::uint64_t> primes;
  for (int i = 0; i < found.num; ++i) primes.insert(primes.end(), found.exp[i], found.p[i]);
  std::ranges::sort(primes);
  return primes;
}

std::uint64_t Totient(std::uint64_t n) { return n_euler_phi(n); }

Vector CyclotomicPolynomial(const Field& rationals, std::uint64_t n) {
  CheckLimit(static_cast<double>(Totient(n)), &Limits::max_degree, "the degree of a root of unity");
  Owned<fmpz_poly_struct, fmpz_poly_clear> f(fmpz_poly_init);
  fmpz_poly_cyclotomic(f, n);
  Vector coefficients(rationals, static_cast<std::size_t>(f->length));
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    fmpz_swap(fmpq_numref(Fmpq(coefficients + i)), f->coeffs + i);
  return coefficients;
}

std::vector<std::uint64_t> LikelyOrdersOfRoots(const Vector& f) {
  std::vector<std::uint64_t> orders;
  if (f.size() > kLongestSearched) return orders;
  std::uint64_t left = MostRootsOfUnity(f);
  for (std::uint64_t order = 1; order <= kMostRatioToTotient * left; ++order) {
    Poll();
    const std::uint64_t degree = Totient(order);
    if (degree > left || !VanishesAtOrder(f, order)) continue;
    orders.push_back(order);
    left -= degree;
  }
  return orders;
}

}  // namespace belvedere::core
