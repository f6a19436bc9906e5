#include "core/kernel/root_table.h"

#include <map>
#include <mutex>
#include <utility>

#include "core/base/context.h"
#include "core/kernel/word_modulus.h"

namespace belvedere::kernel {
namespace {

constexpr std::size_t kRootsBetweenPolls = std::size_t{1} << 16;
// Tables that nobody holds are forgotten whenever the map has doubled, and grown by this many.
constexpr std::size_t kSweepSlack = 64;

// Entry j is root^(j with its bits reversed), for a root of order 2 * count.
std::vector<double> BitReversedPowers(const WordModulus& q, std::uint64_t root, std::size_t count) {
  const auto modulus = static_cast<std::int64_t>(q.value());
  std::vector<double> table;
  table.reserve(count);
  table.push_back(1);
  for (std::size_t half = 1; half < count; half *= 2) {
    const auto step = static_cast<std::int64_t>(q.Power(root, count / (2 * half)));
    const double ratio = static_cast<double>(step) / static_cast<double>(modulus);
    for (std::size_t j = 0; j < half; ++j) {
      if ((j + 1) % kRootsBetweenPolls == 0) core::Poll();
      // The quotient is below 2^49, so truncating its estimate errs by little more than 1. Words
      // that wrap around then give the remainder, within 3q/2, and one more step centres it.
      const auto quotient = static_cast<std::int64_t>(table[j] * ratio);
      auto power = static_cast<std::int64_t>(
          static_cast<std::uint64_t>(static_cast<std::int64_t>(table[j])) *
              static_cast<std::uint64_t>(step) -
          static_cast<std::uint64_t>(quotient) * q.value());
      power -= modulus * (static_cast<std::int64_t>(2 * power > modulus) -
                          static_cast<std::int64_t>(2 * power < -modulus));
      table.push_back(static_cast<double>(power));
    }
  }
  return table;
}

// The entries from h to before 2h are the odd powers w^e, e < 2h, of a root w of order 4h. The
// inverse of w^e is -w^(2h - e), and reversing bits turns e -> 2h - e into a reflection.
std::vector<double> Inverses(const std::vector<double>& roots) {
  std::vector<double> table;
  table.reserve(roots.size());
  table.push_back(1);
  for (std::size_t half = 1; half < roots.size(); half *= 2) {
    for (std::size_t j = half; j < 2 * half; ++j) {
      if (j % kRootsBetweenPolls == 0) core::Poll();
      table.push_back(-roots[3 * half - 1 - j]);
    }
  }
  return table;
}

std::shared_ptr<const RootTable> Build(std::uint64_t prime, std::size_t size) {
  BELVEDERE_ASSERT(prime < kTransformPrimeBound && (prime - 1) % size == 0);
  core::Poll();
  const core::MemoryCharge memory(size * sizeof(double));
  const WordModulus q(prime);
  // A non-square has the full power of two in its order, so this root has the order `size`.
  std::uint64_t non_square = 2;
  while (q.Power(non_square, (prime - 1) / 2) == 1) ++non_square;
  const std::uint64_t root = q.Power(non_square, (prime - 1) / size);
  std::vector<double> roots = BitReversedPowers(q, root, size / 2);
  std::vector<double> inverses = Inverses(roots);
  return std::make_shared<const RootTable>(
      RootTable{prime, std::move(roots), std::move(inverses), memory});
}

}  // namespace

std::shared_ptr<const RootTable> RootTable::For(std::uint64_t q, std::size_t size) {
  static std::mutex mutex;
  // By prime. A table serves all smaller sizes too, since theirs are prefixes of it.
  static std::map<std::uint64_t, std::weak_ptr<const RootTable>> largest;
  static std::size_t sweep_at = kSweepSlack;
  {
    const std::lock_guard lock(mutex);
    auto table = largest[q].lock();
    if (table && 2 * table->roots.size() >= size) return table;
  }
  auto table = Build(q, size);
  const std::lock_guard lock(mutex);
  largest[q] = table;
  if (largest.size() >= sweep_at) {
    std::erase_if(largest, [](const auto& entry) { return entry.second.expired(); });
    sweep_at = 2 * largest.size() + kSweepSlack;
  }
  return table;
}

}  // namespace belvedere::kernel
