// Reports from within long computations.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

namespace belvedere {

// How far a computation has come. Each one counts anew, and a call may make many, one within
// another.
struct Progress {
  // Later releases may add units.
  enum class Unit {
    kPrimes,         // That a computation over Q has finished with.
    kFactorDegrees,  // Over a finite field, the degree up to which all factors are found.
    kPrecisionBits,  // Over a number field, the p-adic precision at which factors are sought.
    kRoots,          // Of a polynomial, that lie in its splitting field so far.
  };

  Unit unit = Unit::kPrimes;
  std::uint64_t done = 0;
  std::uint64_t most = 0;  // 0 if no bound is known.
};

// While it lives, it hears of the progress of the calls made on the thread that created it, in
// place of any outer one.
class ProgressWatch {
 public:
  // `hear` is called often, and from any thread at work, but never at the same time as itself: a
  // report that would have to wait is dropped. An exception that it throws ends the call.
  explicit ProgressWatch(std::function<void(const Progress&)> hear);
  ProgressWatch(const ProgressWatch&) = delete;
  ProgressWatch& operator=(const ProgressWatch&) = delete;
  ~ProgressWatch();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere
