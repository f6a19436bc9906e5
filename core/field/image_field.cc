#include "core/field/image_field.h"

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "core/base/context.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/transform.h"

namespace belvedere::core {

static_assert(kImageFieldCount <= kTransformPrimeCount && kImageFieldCount % kBundleSize == 0);

std::uint64_t ImagePrime(std::size_t index) {
  static std::mutex mutex;
  static std::vector<std::uint64_t> primes;
  std::unique_lock lock(mutex);
  if (index >= primes.size()) {
    // The search for primes may be long, and a thread that waits for a lock cannot be cancelled.
    lock.unlock();
    std::vector<std::uint64_t> more =
        TransformPrimeList(std::min(index + index / 8 + 1, kImageFieldCount));
    lock.lock();
    if (more.size() > primes.size()) primes = std::move(more);
  }
  return primes.at(index);
}

FieldPtr NewImageField(PrimeRun run) {
  BELVEDERE_ASSERT(run.count == 1 || (run.count == kBundleSize && run.first % kBundleSize == 0));
  std::vector<std::uint64_t> primes(run.count);
  for (std::size_t k = run.count; k-- > 0;) primes[k] = ImagePrime(run.first + k);
  return run.count == 1 ? NewWordField(primes[0]) : NewBundleField(primes);
}

FieldPtr ImageField(PrimeRun run) {
  static std::mutex mutex;
  static std::map<PrimeRun, std::weak_ptr<const Field>> fields;
  {
    const std::lock_guard lock(mutex);
    if (FieldPtr field = fields[run].lock()) return field;
  }
  FieldPtr field = NewImageField(run);
  const std::lock_guard lock(mutex);
  fields[run] = field;
  return field;
}

Vector Image(const Field& field, ConstPtr integers, std::size_t n) {
  Vector image = Vector::Unset(field, n);
  if (field.width() == kBundleSize) {
    ReduceToBundles(field, image.data(), integers, n);
    return image;
  }
  const ulong q = fmpz_get_ui(Fmpz(field.characteristic()));
  for (std::size_t i = 0; i < n; ++i) {
    *(image + i).words = fmpz_fdiv_ui(fmpq_numref(Fmpq(integers + i)), q);
    PollAfter(fmpq_numref(Fmpq(integers + i)));
  }
  return image;
}

void WriteResidues(Word* rows, ConstPtr a, std::size_t n) {
  if (a.width == kBundleSize) return WriteBundles(rows, a, n);
  InPieces(n,
           [&](std::size_t at, std::size_t count) { std::copy_n(a.words + at, count, rows + at); });
}

Number ProductOfPrimes(std::span<const std::uint64_t> primes) {
  constexpr std::size_t kMostByWords = 16;
  Number product = 1;
  if (primes.size() <= kMostByWords) {
    for (const std::uint64_t q : primes) fmpz_mul_ui(Fmpz(product), Fmpz(product), q);
    return product;
  }
  const std::size_t half = primes.size() / 2;
  fmpz_mul(Fmpz(product), Fmpz(ProductOfPrimes(primes.first(half))),
           Fmpz(ProductOfPrimes(primes.subspan(half))));
  Poll();
  return product;
}

}  // namespace belvedere::core
