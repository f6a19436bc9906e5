// Adds up terms, and reduces their monomials.
//
// A plain generator is reduced as its term comes in. A term in which a Node is not reduced waits
// under the greatest such factor. Replacing that factor by its definition gives terms that can only
// wait under lesser ones. So the greatest is taken first, and each is replaced once, for all the
// terms that have it.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

class Sum {
 public:
  // The generators rise, and the exponents are any.
  void Add(Number coefficient, std::span<const GeneratorPower> factors);
  // These are reduced already.
  void Add(Term term) { reduced_.Add(std::move(term)); }
  void Add(const Algebraic& a);
  void AddProduct(const Algebraic& a, const Algebraic& b);

  Algebraic Finish() &&;

 private:
  // Terms in any order, of which like ones are joined each time that their number has doubled.
  class Heap {
   public:
    void Add(Term term);
    std::vector<Term> Take() &&;

   private:
    void Join();

    static constexpr std::size_t kFirstJoin = 1 << 10;
    std::vector<Term> terms_;
    std::size_t sorted_ = 0;  // The first so many.
    MemoryCharge memory_;
  };

  void AddProduct(Number coefficient, std::span<const GeneratorPower> a,
                  std::span<const GeneratorPower> b);
  // Of `factors_`, which it may change. Those before `first` are reduced.
  void Reduce(Number coefficient, std::size_t first);
  void Replace(const GeneratorPower& excessive, const std::vector<Term>& terms);

  std::vector<GeneratorPower> factors_;  // Of the term in hand.
  Heap reduced_;
  std::map<GeneratorPower, Heap> waiting_;
};

// Against Limits::max_degree.
void CheckTerms(std::size_t count);

// The generator to that power.
Algebraic PowerOf(const Generator& generator, Exponent exponent);

// The number with other values for some factors. `image` is asked once about each distinct one.
using FactorImage = std::function<std::optional<Algebraic>(const GeneratorPower&)>;
Algebraic Substitute(const Algebraic& a, const FactorImage& image);

// The number as a polynomial in a power of a generator.
struct Expanded {
  Exponent unit;  // That power: 1 over the least denominator that serves.
  std::map<std::uint64_t, Algebraic> coefficients;
};
Expanded ExpandIn(const Algebraic& a, const Generator& generator);

}  // namespace belvedere::core::chosen
