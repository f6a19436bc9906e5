#include "tests/bench/peers/calcium.h"

#include <stdexcept>
#include <vector>

// FLINT comes last, for its macros.
#include "core/field/flint.h"
#if __has_include(<flint/ca.h>)
#include <flint/ca.h>
#include <flint/ca_mat.h>
#include <flint/ca_vec.h>
#else
// The headers of Calcium 0.4 convert from void* as only C does.
struct AnyPointer {
  template <typename T>
  operator T*() const {  // NOLINT(google-explicit-constructor)
    return static_cast<T*>(pointer);
  }
  void* pointer;
};
// NOLINTBEGIN(readability-identifier-naming)
#define flint_malloc(size) (AnyPointer{flint_malloc(size)})
#define flint_realloc(old, size) (AnyPointer{flint_realloc(old, size)})
// NOLINTEND(readability-identifier-naming)
#include <calcium/ca.h>
#include <calcium/ca_mat.h>
#include <calcium/ca_vec.h>
#endif

namespace belvedere::bench::calcium {
namespace {

// A context, and the numbers in it, which all end with it.
class Workspace {
 public:
  Workspace() { ca_ctx_init(context); }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() {
    for (const auto& [numbers, count] : held_) _ca_vec_clear(numbers, count, context);
    ca_ctx_clear(context);
  }

  ca_ptr Zeros(slong count = 1) {
    return held_.emplace_back(_ca_vec_init(count, context), count).first;
  }

  ca_ptr RootOfUnity(ulong order) {
    ca_ptr z = Zeros();
    ca_pi_i(z, context);
    ca_mul_ui(z, z, 2, context);
    ca_div_ui(z, z, order, context);
    ca_exp(z, z, context);
    return z;
  }

  bool Equal(ca_srcptr a, ca_srcptr b) { return Decided(ca_check_equal(a, b, context)); }

  static bool Decided(truth_t truth) {
    if (truth == T_UNKNOWN) throw std::runtime_error("Calcium could not decide a test");
    return truth == T_TRUE;
  }

  ca_ctx_t context;

 private:
  std::vector<std::pair<ca_ptr, slong>> held_;
};

std::string Text(bool truth) { return truth ? "true" : "false"; }

std::string ThereAndBack(Workspace& space, ca_srcptr signal, int n) {
  ca_srcptr unit = space.RootOfUnity(n);
  ca_ptr powers = space.Zeros(n);
  for (int k = 0; k < n; ++k) ca_pow_ui(powers + k, unit, k, space.context);
  ca_ptr term = space.Zeros();
  const auto transform = [&](ca_srcptr in, int step) {
    ca_ptr out = space.Zeros(n);
    for (int i = 0; i < n * n; ++i) {
      ca_mul(term, in + i % n, powers + step * (i / n) * (i % n) % n, space.context);
      ca_add(out + i / n, out + i / n, term, space.context);
    }
    return out;
  };
  ca_ptr back = transform(transform(signal, n - 1), 1);
  bool is_same = true;
  for (int k = 0; k < n; ++k) {
    ca_div_ui(back + k, back + k, n, space.context);
    is_same = is_same && space.Equal(back + k, signal + k);
  }
  return Text(is_same);
}

// Of 0 to n.
ca_ptr SquareRoots(Workspace& space, int n) {
  ca_ptr roots = space.Zeros(n + 1);
  for (int k = 0; k <= n; ++k) ca_sqrt_ui(roots + k, k, space.context);
  return roots;
}

}  // namespace

std::string Name() {
#ifdef CALCIUM_VERSION
  return "Calcium " CALCIUM_VERSION;
#else
  return "Calcium in FLINT " FLINT_VERSION;
#endif
}

std::string TransformOfSquareRoots(int n) {
  Workspace space;
  return ThereAndBack(space, SquareRoots(space, n + 1) + 2, n);
}

std::string TransformOfRootsOfUnity(int n) {
  Workspace space;
  ca_ptr signal = space.Zeros(n);
  for (int k = 0; k < n; ++k) ca_set(signal + k, space.RootOfUnity(k + 2), space.context);
  return ThereAndBack(space, signal, n);
}

std::string Eigenvalues(int n) {
  Workspace space;
  ca_mat_t matrix;
  ca_mat_init(matrix, n, n, space.context);
  ca_mat_hilbert(matrix, space.context);
  ca_vec_t values;
  ca_vec_init(values, 0, space.context);
  std::vector<ulong> multiplicities(n);
  const bool are_found =
      ca_mat_eigenvalues(values, multiplicities.data(), matrix, space.context) != 0;
  ca_ptr sum = space.Zeros();
  ca_ptr product = space.Zeros();
  ca_one(product, space.context);
  for (slong k = 0; k < ca_vec_length(values, space.context); ++k) {
    ca_add(sum, sum, ca_vec_entry(values, k), space.context);
    ca_mul(product, product, ca_vec_entry(values, k), space.context);
  }
  ca_ptr trace = space.Zeros();
  ca_ptr determinant = space.Zeros();
  ca_mat_trace(trace, matrix, space.context);
  ca_mat_det(determinant, matrix, space.context);
  ca_vec_clear(values, space.context);
  ca_mat_clear(matrix, space.context);
  return Text(are_found && space.Equal(sum, trace) && space.Equal(product, determinant));
}

std::string Comparisons(int n) {
  Workspace space;
  ca_srcptr roots = SquareRoots(space, n);
  ca_ptr bound = space.Zeros();
  ca_sqrt_ui(bound, 2 * n, space.context);
  ca_ptr sum = space.Zeros();
  int count = 0;
  for (int pair = 0; pair < n * n; ++pair) {
    ca_add(sum, roots + 1 + pair / n, roots + 1 + pair % n, space.context);
    count += Workspace::Decided(ca_check_lt(sum, bound, space.context)) ? 1 : 0;
  }
  return std::to_string(count);
}

std::string LongSum(int n) {
  Workspace space;
  ca_srcptr roots = SquareRoots(space, n);
  ca_ptr sum = space.Zeros();
  for (int k = 1; k <= n; ++k) ca_add(sum, sum, roots + k, space.context);
  ca_floor(sum, sum, space.context);
  core::Number floor;
  if (ca_get_fmpz(core::Fmpz(floor), sum, space.context) == 0) return "unknown";
  return floor.ToString();
}

std::string NestedRoots(int n) {
  Workspace space;
  // Under its default bound on degrees, it gives up.
  space.context->options[CA_OPT_QQBAR_DEG_LIMIT] = 1 << 14;
  ca_ptr nest = space.Zeros();
  for (int k = 0; k < n; ++k) {
    ca_add_ui(nest, nest, 2, space.context);
    ca_sqrt(nest, nest, space.context);
  }
  ca_srcptr z = space.RootOfUnity(ulong{4} << n);
  ca_ptr twice_cosine = space.Zeros();
  ca_conj(twice_cosine, z, space.context);
  ca_add(twice_cosine, twice_cosine, z, space.context);
  return Text(space.Equal(nest, twice_cosine));
}

std::string CubeRoots(int n) {
  Workspace space;
  ca_ptr bases = SquareRoots(space, n);
  ca_ptr third = space.Zeros();
  ca_one(third, space.context);
  ca_div_ui(third, third, 3, space.context);
  ca_ptr root = space.Zeros();
  int count = 0;
  for (int k = 1; k <= n; ++k) {
    ca_add_ui(bases + k, bases + k, 1, space.context);
    ca_pow_ui(root, bases + k, 3, space.context);
    ca_pow(root, root, third, space.context);
    count += space.Equal(root, bases + k) ? 1 : 0;
  }
  return std::to_string(count);
}

}  // namespace belvedere::bench::calcium
