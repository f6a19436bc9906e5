#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "tests/bench/peers/peers.h"
#include "tests/bench/timer.h"

namespace belvedere::bench {
namespace {

using core::Word;
using Wide = unsigned __int128;

constexpr std::size_t kTallest = 12;

class Nested {
 public:
  explicit Nested(const core::Tower& tower)
      : p_(static_cast<Word>(tower.field().characteristic().ToInt64().value())) {
    inverse_ = p_;
    for (int i = 0; i < 5; ++i) inverse_ *= 2 - p_ * inverse_;
    for (const core::Tower* level : tower.Levels()) tails_[level->height()] = Enter(level->tail());
  }

  std::vector<Word> Enter(const core::Vector& a) const {
    std::vector<Word> words(a.size());
    for (std::size_t i = 0; i < a.size(); ++i)
      words[i] = static_cast<Word>((Wide{*(a + i).words} << 64) % p_);
    return words;
  }

  Word Leave(Word a) const { return Product(a, 1); }

  // Three products for the polynomials, and two for x^2 = -c0 - c1 x.
  template <std::size_t kHeight>
  void Multiply(Word* out, const Word* a, const Word* b) const {
    if constexpr (kHeight == 0) {
      *out = Product(*a, *b);
    } else {
      constexpr std::size_t kHalf = std::size_t{1} << (kHeight - 1);
      std::array<Word, kHalf> low;
      std::array<Word, kHalf> middle;
      std::array<Word, kHalf> high;
      std::array<Word, kHalf> x;
      std::array<Word, kHalf> y;
      for (std::size_t i = 0; i < kHalf; ++i) {
        x[i] = Subtract(a[i], p_ - a[kHalf + i]);
        y[i] = Subtract(b[i], p_ - b[kHalf + i]);
      }
      Multiply<kHeight - 1>(middle.data(), x.data(), y.data());
      Multiply<kHeight - 1>(low.data(), a, b);
      Multiply<kHeight - 1>(high.data(), a + kHalf, b + kHalf);
      Multiply<kHeight - 1>(x.data(), high.data(), tails_[kHeight].data());
      Multiply<kHeight - 1>(y.data(), high.data(), tails_[kHeight].data() + kHalf);
      for (std::size_t i = 0; i < kHalf; ++i) {
        out[i] = Subtract(low[i], x[i]);
        out[kHalf + i] = Subtract(Subtract(Subtract(middle[i], low[i]), high[i]), y[i]);
      }
    }
  }

 private:
  Word Subtract(Word a, Word b) const {
    return a - b + (p_ & static_cast<Word>(static_cast<std::int64_t>(a - b) >> 63));
  }

  Word Product(Word a, Word b) const {
    const Wide t = Wide{a} * b;
    return Subtract(static_cast<Word>(t >> 64),
                    static_cast<Word>(Wide{static_cast<Word>(t) * inverse_} * p_ >> 64));
  }

  Word p_;
  Word inverse_;
  std::array<std::vector<Word>, kTallest + 1> tails_;
};

template <std::size_t kHeight>
void MultiplyAll(const Nested& nested, std::vector<Word>& out, const std::vector<Word>& a,
                 const std::vector<Word>& b) {
  for (std::size_t at = 0; at < out.size(); at += std::size_t{1} << kHeight)
    nested.Multiply<kHeight>(&out[at], &a[at], &b[at]);
}

}  // namespace

Timed NestedKaratsuba(const core::Tower& tower, const core::Vector& a, const core::Vector& b) {
  static constexpr auto kByHeight = []<std::size_t... k>(std::index_sequence<k...>) {
    return std::array{&MultiplyAll<k>...};
  }(std::make_index_sequence<kTallest + 1>());
  const Nested nested(tower);
  const std::vector<Word> x = nested.Enter(a);
  const std::vector<Word> y = nested.Enter(b);
  std::vector<Word> out(x.size());
  const double seconds = Time([&] { kByHeight.at(tower.height())(nested, out, x, y); });
  Timed timed{seconds * static_cast<double>(tower.degree()) / static_cast<double>(x.size()), a};
  for (std::size_t i = 0; i < out.size(); ++i) *(timed.result + i).words = nested.Leave(out[i]);
  return timed;
}

}  // namespace belvedere::bench
