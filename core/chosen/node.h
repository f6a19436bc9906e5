// The generators that are defined by other algebraic numbers.
//
// | kind | its power with the exponent t | reduced if |
// | radical | base^t, on the principal branch | t < 1 |
// | reciprocal | (1 / base)^t, for a whole t | always |
// | root | a root of a polynomial, to a whole power t | t is less than the degree |
//
// Invariant: a base is not zero. Nodes and families of one definition are one object, as long as
// any number holds it. So to compare two is to compare pointers, and roots are isolated once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "core/chosen/algebraic.h"
#include "core/chosen/ball/isolation.h"

namespace belvedere::core::chosen {

// Remembers results by key, for any threads. Two may compute the same one at once.
template <typename Key, typename Result>
class Memo {
 public:
  template <typename Compute>
  const Result& Get(const Key& key, const Compute& compute) const {
    {
      const std::scoped_lock lock(mutex_);
      if (const auto found = results_.find(key); found != results_.end()) return found->second;
    }
    Result result = compute();
    const std::scoped_lock lock(mutex_);
    return results_.try_emplace(key, std::move(result)).first->second;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::map<Key, Result> results_;
};

// All the complex roots of a polynomial, isolated, in the order of Isolate.
class Family {
 public:
  // From the constant up. It is monic, squarefree and of degree 2 or more, and a coefficient that
  // has terms is not zero. `is_real` tells whether they all are.
  static std::shared_ptr<const Family> Of(std::vector<Algebraic> polynomial, bool is_real);

  const std::vector<Algebraic>& polynomial() const { return polynomial_; }
  std::size_t degree() const { return roots_.size(); }
  bool is_real() const { return is_real_; }
  const IsolatedRoot& root(std::size_t index) const { return roots_[index]; }
  std::uint64_t hash() const { return hash_; }

  // The precision is kFirstPrecision times a power of two.
  Ball Enclose(std::size_t index, Precision precision) const;
  // The index of the root that these balls enclose, as the precision grows.
  std::size_t Identify(const std::function<Ball(Precision)>& enclose) const;
  // That of the conjugate of a root, if the polynomial is real.
  std::size_t ConjugateOf(std::size_t index) const;

 private:
  Family(std::vector<Algebraic> polynomial, bool is_real, std::uint64_t hash);
  const std::vector<Ball>& CoefficientsAt(Precision precision) const;

  std::vector<Algebraic> polynomial_;
  bool is_real_;
  std::uint64_t hash_;
  std::vector<IsolatedRoot> roots_;
  Memo<Precision, std::vector<Ball>> coefficients_;
  Memo<std::pair<std::size_t, Precision>, Ball> enclosures_;
  Memo<std::size_t, std::size_t> conjugates_;
  MemoryCharge memory_;
};

class Node {
 public:
  enum class Kind : std::uint8_t { kRadical, kReciprocal, kRoot };

  // The base is not a negative number. `is_positive` tells whether it is real.
  static Generator Radical(Algebraic base, bool is_positive);
  static Generator Reciprocal(Algebraic base);
  static Generator Root(std::shared_ptr<const Family> family, std::size_t index);

  Kind kind() const { return kind_; }
  // Of the first two kinds.
  const Algebraic& base() const { return base_; }
  // Of a root.
  const Family& family() const { return *family_; }
  const std::shared_ptr<const Family>& shared_family() const { return family_; }
  std::size_t index() const { return index_; }

  // The numbers in its definition.
  std::span<const Algebraic> parts() const;
  // One more than that of any node in them. It is bounded by Limits::max_height.
  std::uint64_t depth() const { return depth_; }
  std::uint64_t hash() const { return hash_; }
  // If so, its powers are real. For a radical or a root of a real polynomial, that is exact.
  bool is_known_real() const { return is_known_real_; }
  // Whether it is a radical of an integer, which then is large, and no perfect power.
  bool is_integer_radical() const { return kind_ == Kind::kRadical && base_.rational(); }

  bool Reduces(Exponent exponent) const;
  // Its power with the exponent 1 / denominator.
  const Ball& Enclose(std::uint64_t denominator, Precision precision) const;

 private:
  Node(Kind kind, Algebraic base, std::shared_ptr<const Family> family, std::size_t index,
       bool is_known_real);
  static Generator Share(std::unique_ptr<Node> node);

  Kind kind_;
  Algebraic base_;
  std::shared_ptr<const Family> family_;
  std::size_t index_;
  bool is_known_real_;
  std::uint64_t hash_;
  std::uint64_t depth_ = 1;
  Memo<std::pair<std::uint64_t, Precision>, Ball> enclosures_;
  MemoryCharge memory_;
};

}  // namespace belvedere::core::chosen
