#include "core/chosen/node.h"

#include <algorithm>
#include <unordered_map>

#include "core/base/context.h"

namespace belvedere::core::chosen {
namespace {

// With its place in a Memo. Its digits count themselves.
constexpr std::size_t kBytesPerBall = 192;
// So many precisions are usual.
constexpr std::size_t kBallsPerRoot = 4;

// The objects of a type that are alive, by their hashes. It keeps none alive itself.
template <typename T>
class Registry {
 public:
  // One that `is_wanted` accepts, or else `made`, which may be null, and is then registered.
  template <typename Test>
  std::shared_ptr<const T> Find(std::uint64_t hash, const Test& is_wanted,
                                std::shared_ptr<const T> made = nullptr) {
    const std::scoped_lock lock(mutex_);
    for (auto [entry, end] = entries_.equal_range(hash); entry != end; ++entry) {
      std::shared_ptr<const T> alive = entry->second.lock();
      if (alive && is_wanted(*alive)) return alive;
      if (alive || !made) continue;
      entries_.erase(entry);
      break;
    }
    if (!made) return nullptr;
    if (entries_.size() >= next_sweep_) {
      std::erase_if(entries_, [](const auto& entry) { return entry.second.expired(); });
      next_sweep_ = kFirstSweep + 2 * entries_.size();
    }
    entries_.emplace(hash, made);
    return made;
  }

 private:
  static constexpr std::size_t kFirstSweep = 1 << 10;

  std::mutex mutex_;
  std::unordered_multimap<std::uint64_t, std::weak_ptr<const T>> entries_;
  std::size_t next_sweep_ = kFirstSweep;
};

// It is never destroyed, since threads may outlive the end of `main`.
template <typename T>
Registry<T>& RegistryOf() {
  static auto* const registry = new Registry<T>;
  return *registry;
}

}  // namespace

std::shared_ptr<const Family> Family::Of(std::vector<Algebraic> polynomial, bool is_real) {
  std::uint64_t hash = 0;
  for (const Algebraic& c : polynomial) hash = Mix(hash, c.Hash());
  const auto is_same = [&](const Family& other) {
    return std::ranges::equal(polynomial, other.polynomial_, &Algebraic::HasFormOf);
  };
  if (auto known = RegistryOf<Family>().Find(hash, is_same)) return known;
  return RegistryOf<Family>().Find(
      hash, is_same, std::shared_ptr<const Family>(new Family(polynomial, is_real, hash)));
}

Family::Family(std::vector<Algebraic> polynomial, bool is_real, std::uint64_t hash)
    : polynomial_(std::move(polynomial)),
      is_real_(is_real),
      hash_(hash),
      memory_(2 * polynomial_.size() * kBallsPerRoot * kBytesPerBall) {
  BELVEDERE_ASSERT(polynomial_.size() >= 3 && polynomial_.back().rational() == Number(1));
  roots_ = Isolate([&](Precision precision) { return CoefficientsAt(precision); }, is_real);
}

const std::vector<Ball>& Family::CoefficientsAt(Precision precision) const {
  return coefficients_.Get(precision, [&] {
    std::vector<Ball> balls;
    balls.reserve(polynomial_.size());
    for (const Algebraic& c : polynomial_) {
      const Ball ball = chosen::Enclose(c, precision);
      balls.push_back(is_real_ ? ball.RealPart() : ball);
    }
    return balls;
  });
}

Ball Family::Enclose(std::size_t index, Precision precision) const {
  const IsolatedRoot& isolated = roots_[index];
  if (precision <= isolated.enclosure.precision()) return isolated.enclosure;
  return enclosures_.Get({index, precision}, [&] {
    const Ball ball = Tighten(isolated, Enclose(index, precision / 2), CoefficientsAt(precision));
    return is_real_ && isolated.enclosure.IsExactlyReal() ? ball.RealPart() : ball;
  });
}

std::size_t Family::Identify(const std::function<Ball(Precision)>& enclose) const {
  return OnlyCandidate(degree(), [&](std::vector<std::size_t>& candidates, Precision precision) {
    const Ball ball = enclose(precision);
    std::erase_if(candidates, [&](std::size_t i) { return !Enclose(i, precision).MayEqual(ball); });
  });
}

std::size_t Family::ConjugateOf(std::size_t index) const {
  BELVEDERE_ASSERT(is_real_);
  return conjugates_.Get(index, [&] {
    return Identify([&](Precision precision) { return Enclose(index, precision).Conjugate(); });
  });
}

Node::Node(Kind kind, Algebraic base, std::shared_ptr<const Family> family, std::size_t index,
           bool is_known_real)
    : kind_(kind),
      base_(std::move(base)),
      family_(std::move(family)),
      index_(index),
      is_known_real_(is_known_real),
      hash_(Mix(Mix(family_ ? family_->hash() : base_.Hash(), index), static_cast<int>(kind))),
      memory_(sizeof(Node) + kBallsPerRoot * kBytesPerBall) {
  for (const Algebraic& part : parts()) {
    const std::optional<Generator> top = part.Top();
    if (top && top->node() != nullptr) depth_ = std::max(depth_, top->node()->depth_ + 1);
  }
  CheckLimit(static_cast<double>(depth_), &Limits::max_height, "the nesting of chosen roots");
}

Generator Node::Share(std::unique_ptr<Node> node) {
  const std::shared_ptr<const Node> made = std::move(node);
  const auto is_same = [&](const Node& other) {
    return made->kind_ == other.kind_ && made->family_ == other.family_ &&
           made->index_ == other.index_ && made->base_.HasFormOf(other.base_);
  };
  return Generator(RegistryOf<Node>().Find(made->hash_, is_same, made));
}

Generator Node::Radical(Algebraic base, bool is_positive) {
  return Share(
      std::unique_ptr<Node>(new Node(Kind::kRadical, std::move(base), nullptr, 0, is_positive)));
}

Generator Node::Reciprocal(Algebraic base) {
  return Share(
      std::unique_ptr<Node>(new Node(Kind::kReciprocal, std::move(base), nullptr, 0, false)));
}

Generator Node::Root(std::shared_ptr<const Family> family, std::size_t index) {
  const bool is_real = family->is_real() && family->root(index).enclosure.IsExactlyReal();
  return Share(std::unique_ptr<Node>(new Node(Kind::kRoot, {}, std::move(family), index, is_real)));
}

std::span<const Algebraic> Node::parts() const {
  return family_ ? std::span(family_->polynomial()) : std::span(&base_, 1);
}

bool Node::Reduces(Exponent exponent) const {
  if (kind_ == Kind::kRoot) return exponent.numerator() < family_->degree();
  return kind_ == Kind::kReciprocal || exponent.numerator() < exponent.denominator();
}

const Ball& Node::Enclose(std::uint64_t denominator, Precision precision) const {
  return enclosures_.Get({denominator, precision}, [&] {
    BELVEDERE_ASSERT(denominator == 1 || kind_ == Kind::kRadical);
    if (kind_ == Kind::kRoot) return family_->Enclose(index_, precision);
    const Ball base = chosen::Enclose(base_, precision);
    if (kind_ == Kind::kReciprocal) return base.Inverse();
    return (is_known_real_ ? base.RealPart() : base).Root(denominator);
  });
}

}  // namespace belvedere::core::chosen
