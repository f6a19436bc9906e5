#include "core/contact/kronecker.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/context.h"
#include "core/base/ledger.h"

namespace belvedere::core::contact {
namespace {

Weight Residue(Weight a, Weight modulus) { return (a % modulus + modulus) % modulus; }

// Calls visit(s) for each s < count that is a sum of two records, in steps of `grain`, of numbers
// whose sum is n.
template <typename Visit>
void ForEachRecord(std::size_t n, std::size_t grain, std::size_t count, const Visit& visit) {
  const std::size_t record = grain == 1 ? n : n / grain;
  if (record < count) visit(record);
  if (n - record * grain + 1 < grain && record > 0 && record <= count) visit(record - 1);
}

}  // namespace

// Lists the terms of one product in order, from the highest variable down.
class Kronecker::Reader {
 public:
  Reader(const Kronecker& layout, const Vector& product)
      : layout_(layout),
        product_(product),
        least_(layout.a_weights_.first + layout.b_weights_.first),
        rows_((product.size() + layout.stride_ - 1) / layout.stride_),
        offsets_(layout.axes_.size() + 1, {0}),
        terms_(layout.a_.field()) {}

  // `term` is one of the left operand.
  Sum Read(Term term) {
    terms_ = Sum(terms_.field(), product_.size());
    for (const Axis& axis : layout_.axes_)
      term = term / Term::Power(axis.variable, axis.variable.ExponentIn(term.key));
    Visit(layout_.axes_.size(), term.key, Residue(term.weight - least_, layout_.unit_));
    return std::move(terms_);
  }

 private:
  // The variables from `height` up are chosen. With a power of z, their weight passes the least by
  // `excess`.
  void Visit(std::size_t height, Key key, Weight excess) {
    if (height == 0) return ReadSeries(key, excess);
    if (height > 1) Poll();
    const Axis& axis = layout_.axes_[height - 1];
    const Weight advance = axis.variable.weight % layout_.unit_;
    const Weight window = layout_.bound_ - least_;
    std::vector<std::size_t>& offsets = offsets_[height - 1];
    for (std::size_t e = 0; e <= axis.left + axis.right; ++e) {
      if (excess < window || axis.below <= window || excess % axis.below < window) {
        offsets.clear();
        ForEachRecord(e, axis.grain, axis.places, [&](std::size_t record) {
          for (const std::size_t offset : offsets_[height])
            offsets.push_back(offset + record * axis.stride);
        });
        Visit(height - 1, key + (Key{e} << axis.variable.shift), excess);
      }
      excess += advance;
      if (excess >= layout_.unit_) excess -= layout_.unit_;
    }
  }

  void ReadSeries(Key key, Weight excess) {
    const auto period = static_cast<std::size_t>(layout_.unit_ / layout_.step_);
    auto steps = static_cast<std::size_t>(excess / layout_.step_);
    for (Term term = {key, least_ + excess}; term.weight < layout_.bound_;
         term.weight += layout_.unit_, steps += period) {
      ForEachRecord(steps, static_cast<std::size_t>(layout_.grain_), rows_, [&](std::size_t row) {
        for (const std::size_t offset : offsets_[0]) {
          const std::size_t place = row * layout_.stride_ + offset;
          if (place < product_.size()) terms_.Accumulate(term, product_ + place);
        }
      });
    }
  }

  const Kronecker& layout_;
  const Vector& product_;
  Weight least_;
  std::size_t rows_;
  std::vector<std::vector<std::size_t>> offsets_;  // The places that the choices so far allow.
  Sum terms_;
};

Kronecker::Kronecker(const Frame& frame, const Sum& a, const Sum& b, Weight bound,
                     std::optional<std::size_t> coarse)
    : a_(a),
      b_(b),
      a_weights_(a.WeightRange()),
      b_weights_(b.WeightRange()),
      bound_(std::min(bound, a_weights_.second + b_weights_.second + 1)),
      unit_(frame.unit),
      frame_bits_(frame.variables.back().end()),
      step_(frame.unit) {
  for (const Variable& variable : frame.variables) {
    const Axis axis = {variable, a.Degree(variable), b.Degree(variable), step_};
    if (axis.left + axis.right == 0) continue;
    axes_.push_back(axis);
    step_ = std::gcd(step_, variable.weight);
  }
  std::size_t best = std::min(coarse.value_or(0), axes_.size());
  double shortest = Arrange(best);
  for (std::size_t count = 1; count <= axes_.size() && !coarse; ++count) {
    if (const double length = Arrange(count); length < shortest) {
      shortest = length;
      best = count;
    }
  }
  length_ = Arrange(best);
}

double Kronecker::Arrange(std::size_t coarse) {
  const auto below = [&](std::size_t k) { return k < axes_.size() ? axes_[k].below : step_; };
  stride_ = 1;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    Axis& axis = axes_[k];
    axis.grain = k < coarse ? static_cast<std::size_t>(below(k) / below(k + 1) + 1) / 2 : 1;
    axis.places = axis.left / axis.grain + axis.right / axis.grain + 1;
    axis.stride = stride_;
    stride_ *= axis.places;  // No more than there are keys.
  }
  grain_ = (below(coarse) / step_ + 1) / 2;
  const Weight rows = (a_weights_.second - a_weights_.first) / (step_ * grain_) +
                      (b_weights_.second - b_weights_.first) / (step_ * grain_) + 1;
  return static_cast<double>(rows) * static_cast<double>(stride_);
}

ProductShape Kronecker::Shape() const {
  const auto rows = [&](Weight span) { return static_cast<std::size_t>(span / (step_ * grain_)); };
  std::size_t left = rows(a_weights_.second - a_weights_.first) * stride_ + 1;
  std::size_t right = rows(b_weights_.second - b_weights_.first) * stride_ + 1;
  for (const Axis& axis : axes_) {
    left += axis.left / axis.grain * axis.stride;
    right += axis.right / axis.grain * axis.stride;
  }
  const std::size_t wanted = (rows(bound_ - 1 - a_weights_.first - b_weights_.first) + 1) * stride_;
  return {left, right, 1, 0, std::min(wanted, left + right - 1)};
}

double Kronecker::Time() const {
  const Field& field = a_.field();
  if (length_ * 160 * static_cast<double>(field.width()) > Room()) return HUGE_VAL;
  double batch = 1;
  for (std::size_t i = 1; i < a_.size(); ++i)
    batch += (a_[i].key ^ a_[i - 1].key) >> frame_bits_ != 0 ? 1 : 0;
  // Reading passes over the exponents that no term has.
  double widest = 0;
  for (const Axis& axis : axes_) widest = std::max(widest, static_cast<double>(axis.grain));
  const ConvolutionCosts costs = Convolver::Costs(field, Shape());
  const double reading = length_ * (3 + field.costs().add / 2 + widest / 8);
  return 500 + costs.forward + batch * (300 + costs.fixed_product() + reading);
}

Vector Kronecker::Spread(const Sum& operand, std::size_t first, std::size_t last, Weight least,
                         std::size_t length) const {
  Vector dense(operand.field(), length);
  std::size_t offset = 0;
  for (std::size_t i = first; i < last; ++i) {
    if (i == first || operand[i].key != operand[i - 1].key) {
      offset = 0;
      for (const Axis& axis : axes_)
        offset += axis.variable.ExponentIn(operand[i].key) / axis.grain * axis.stride;
    }
    const auto row = static_cast<std::size_t>((operand[i].weight - least) / (step_ * grain_));
    operand.field().Copy(dense + (row * stride_ + offset), operand.coefficient(i), 1);
  }
  return dense;
}

Sum Kronecker::Multiply() const {
  const Field& field = a_.field();
  const ProductShape shape = Shape();
  const Convolver convolver(field, shape);
  const Spectrum right = convolver.Forward(
      Spread(b_, 0, b_.size(), b_weights_.first, shape.right).data(), shape.right);
  Vector product = Vector::Unset(field, shape.last);
  Reader reader(*this, product);
  std::vector<Sum> parts;
  std::size_t size = 0;
  for (std::size_t first = 0, last = 0; first < a_.size(); first = last) {
    Poll();
    while (last < a_.size() && (a_[last].key ^ a_[first].key) >> frame_bits_ == 0) ++last;
    const Vector left = Spread(a_, first, last, a_weights_.first, shape.left);
    convolver.Multiply(product.data(), convolver.Forward(left.data(), shape.left), right);
    const Sum part = reader.Read(a_[first]);
    size += parts.emplace_back(part).size();  // A copy has no spare room.
  }
  if (parts.size() == 1) return std::move(parts[0]);
  Sum whole(field, size);
  for (const Sum& part : parts) {
    for (std::size_t i = 0; i < part.size(); ++i) whole.Push(part[i], part.coefficient(i));
  }
  return whole;
}

}  // namespace belvedere::core::contact
