// The substitution that kronecker.h describes, in its notation: g_k, r_k, the grain q, and c.
//
// Arrange fixes the digits. Multiply spreads each operand into an array and multiplies the arrays.
// The Reader then goes the other way round: it does not decode cells, but lists the monomials below
// the bound in ascending order, and adds up the cells of each. So the result needs no sorting.
#include "core/contact/kronecker.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/context.h"
#include "core/base/ledger.h"

namespace belvedere::core::contact {
namespace {

// Estimates, which steer the choice between this method and ProductByTerms, and never a result.
constexpr double kLayoutTime = 500;        // Nanoseconds for a call, whatever its size,
constexpr double kMemberTime = 300;        // for each member of the batch,
constexpr double kReadingTime = 3;         // to read a cell,
constexpr double kSkippedTime = 1.0 / 8;   // and to skip an exponent that misses the window.
constexpr double kBytesPerCellWord = 160;  // For the arrays, their transforms and the result.

// From 0 to modulus - 1, even if `a` is negative.
Weight Residue(Weight a, Weight modulus) { return (a % modulus + modulus) % modulus; }

// The grain for a number that is known modulo r: the largest q with 2q - 1 <= r.
Weight GrainFor(Weight r) { return (r + 1) / 2; }

// Calls visit(s) for each value s < count that floor(i / grain) + floor(j / grain) may have, where
// i + j = n. That is floor(n / grain), or one less if the remainders of i and j carry. They add up
// to 2 grain - 2 at most, so a carry leaves n a remainder of grain - 2 at most.
template <typename Visit>
void ForEachDigitSum(std::size_t n, std::size_t grain, std::size_t count, const Visit& visit) {
  const std::size_t digit = grain == 1 ? n : n / grain;  // Spares a division.
  if (digit < count) visit(digit);
  const bool may_have_carried = n - digit * grain + 1 < grain && digit > 0;
  if (may_have_carried && digit - 1 < count) visit(digit - 1);
}

}  // namespace

// Turns the array of a product back into terms. It chooses the exponents from the highest variable
// down and the power of z last, which is the order of a Sum.
class Kronecker::Reader {
 public:
  Reader(const Kronecker& layout, const Vector& product)
      : layout_(layout),
        product_(product),
        least_(layout.a_weights_.least + layout.b_weights_.least),
        rows_((product.size() + layout.row_stride_ - 1) / layout.row_stride_),
        offsets_(layout.axes_.size() + 1, {0}),
        terms_(layout.a_.field()) {}

  // Reads the array as the product for one member of the batch, of which `term` is any term.
  Sum Read(Term term) {
    terms_ = Sum(terms_.field(), product_.size());  // Each term owns a cell at least.
    // What is left of the term is its variables above the frame, and a power of z.
    for (const Axis& axis : layout_.axes_)
      term = term / Term::Power(axis.variable, axis.variable.ExponentIn(term.key));
    ChooseExponent(layout_.axes_.size(), term.key, Residue(term.weight - least_, layout_.unit_));
    return std::move(terms_);
  }

 private:
  // `key` has the exponents of the axes from `height` up, and this chooses the next one down.
  // `excess` is the weight of the key minus least_, modulo the weight of z.
  void ChooseExponent(std::size_t height, Key key, Weight excess) {
    if (height == 0) return ReadSeries(key, excess);
    if (height > 1) Poll();
    const Axis& axis = layout_.axes_[height - 1];
    const Weight advance = axis.variable.weight % layout_.unit_;
    const Weight window = layout_.bound_ - least_;
    std::vector<std::size_t>& offsets = offsets_[height - 1];
    for (std::size_t e = 0; e <= axis.a_degree + axis.b_degree; ++e) {
      // The lower variables and z change the weight by multiples of g_k, so they can bring the
      // excess down to its remainder at best. The first two tests only spare the division.
      if (excess < window || axis.step_below <= window || excess % axis.step_below < window) {
        offsets.clear();
        ForEachDigitSum(e, axis.grain, axis.digits, [&](std::size_t digit) {
          for (const std::size_t offset : offsets_[height])
            offsets.push_back(offset + digit * axis.stride);
        });
        ChooseExponent(height - 1, key + (Key{e} << axis.variable.shift), excess);
      }
      excess += advance;
      if (excess >= layout_.unit_) excess -= layout_.unit_;
    }
  }

  // Lists the terms with this key: one for each power of z that leaves it within the window.
  void ReadSeries(Key key, Weight excess) {
    const auto steps_in_z = static_cast<std::size_t>(layout_.unit_ / layout_.step_);
    const auto grain = static_cast<std::size_t>(layout_.row_grain_);
    auto steps = static_cast<std::size_t>(excess / layout_.step_);  // From least_ to the term.
    for (Term term = {key, least_ + excess}; term.weight < layout_.bound_;
         term.weight += layout_.unit_, steps += steps_in_z) {
      ForEachDigitSum(steps, grain, rows_, [&](std::size_t row) {
        for (const std::size_t offset : offsets_[0]) {
          const std::size_t cell = row * layout_.row_stride_ + offset;
          if (cell < product_.size()) terms_.Accumulate(term, product_ + cell);
        }
      });
    }
  }

  const Kronecker& layout_;
  const Vector& product_;
  Weight least_;      // The least weight of a term of the product, where row 0 starts.
  std::size_t rows_;  // Of the array, whose last may be incomplete.
  // Entry k has the offsets within a row that the exponents chosen from axis k up may have.
  std::vector<std::vector<std::size_t>> offsets_;
  Sum terms_;  // Those read so far.
};

Kronecker::Kronecker(const Frame& frame, const Sum& a, const Sum& b, Weight bound,
                     std::optional<std::size_t> coarse)
    : a_(a),
      b_(b),
      a_weights_(a),
      b_weights_(b),
      bound_(std::min(bound, a_weights_.most + b_weights_.most + 1)),
      unit_(frame.unit),
      frame_bits_(frame.variables.back().end()),
      step_(frame.unit) {
  BELVEDERE_ASSERT(a_weights_.least + b_weights_.least < bound);
  for (const Variable& variable : frame.variables) {
    const Axis axis = {variable, a.Degree(variable), b.Degree(variable), step_};
    if (axis.a_degree + axis.b_degree == 0) continue;
    axes_.push_back(axis);
    step_ = std::gcd(step_, variable.weight);
  }
  std::size_t best = std::min(coarse.value_or(0), axes_.size());
  double fewest = Arrange(best);
  for (std::size_t c = 1; c <= axes_.size() && !coarse; ++c) {
    if (const double cells = Arrange(c); cells < fewest) {
      fewest = cells;
      best = c;
    }
  }
  cells_ = Arrange(best);
}

double Kronecker::Arrange(std::size_t coarse) {
  const auto g = [&](std::size_t k) { return k < axes_.size() ? axes_[k].step_below : step_; };
  std::size_t stride = 1;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    Axis& axis = axes_[k];
    axis.grain = k < coarse ? static_cast<std::size_t>(GrainFor(g(k) / g(k + 1))) : 1;
    axis.digits = axis.a_degree / axis.grain + axis.b_degree / axis.grain + 1;
    axis.stride = stride;
    stride *= axis.digits;  // It cannot overflow: there are no more digits than there are keys.
  }
  row_stride_ = stride;
  row_grain_ = GrainFor(g(coarse) / step_);
  const std::size_t rows = RowOf(a_weights_.span()) + RowOf(b_weights_.span()) + 1;
  return static_cast<double>(rows) * static_cast<double>(row_stride_);
}

ProductShape Kronecker::Shape() const {
  // An operand ends with the cell in which each digit is greatest.
  std::size_t a_length = RowOf(a_weights_.span()) * row_stride_ + 1;
  std::size_t b_length = RowOf(b_weights_.span()) * row_stride_ + 1;
  for (const Axis& axis : axes_) {
    a_length += axis.a_degree / axis.grain * axis.stride;
    b_length += axis.b_degree / axis.grain * axis.stride;
  }
  const std::size_t last_row = RowOf(bound_ - 1 - a_weights_.least - b_weights_.least);
  const std::size_t wanted = std::min((last_row + 1) * row_stride_, a_length + b_length - 1);
  return {.left = a_length, .right = b_length, .count = 1, .first = 0, .last = wanted};
}

double Kronecker::Time() const {
  const Field& field = a_.field();
  if (cells_ * kBytesPerCellWord * static_cast<double>(field.width()) > Room()) return HUGE_VAL;
  double members = 1;
  for (std::size_t i = 1; i < a_.size(); ++i) members += InOneMember(a_[i], a_[i - 1]) ? 0 : 1;
  // The Reader tries every exponent, and so about a grain of them for each digit.
  double widest_grain = 0;
  for (const Axis& axis : axes_)
    widest_grain = std::max(widest_grain, static_cast<double>(axis.grain));
  const double reading =
      cells_ * (kReadingTime + field.costs().add / 2 + widest_grain * kSkippedTime);
  const ConvolutionCosts costs = Convolver::Costs(field, Shape());
  return kLayoutTime + costs.forward + members * (kMemberTime + costs.fixed_product() + reading);
}

Vector Kronecker::Spread(const Sum& operand, std::size_t first, std::size_t last, Weight least,
                         std::size_t length) const {
  const Field& field = operand.field();
  Vector array(field, length);
  std::size_t offset = 0;  // Within a row. It depends on the key alone.
  for (std::size_t i = first; i < last; ++i) {
    if (i == first || operand[i].key != operand[i - 1].key) {
      offset = 0;
      for (const Axis& axis : axes_)
        offset += axis.variable.ExponentIn(operand[i].key) / axis.grain * axis.stride;
    }
    const std::size_t cell = RowOf(operand[i].weight - least) * row_stride_ + offset;
    BELVEDERE_ASSERT(cell < length && field.IsZero(array + cell, 1));  // No two terms share one.
    field.Copy(array + cell, operand.coefficient(i), 1);
  }
  return array;
}

// `b` is transformed once, and each member of the batch `a` is one product by it.
Sum Kronecker::Multiply() const {
  const Field& field = a_.field();
  const ProductShape shape = Shape();
  const Convolver convolver(field, shape);
  const Spectrum right = convolver.Forward(
      Spread(b_, 0, b_.size(), b_weights_.least, shape.right).data(), shape.right);
  Vector product = Vector::Unset(field, shape.last);
  Reader reader(*this, product);
  std::vector<Sum> parts;
  std::size_t size = 0;
  for (std::size_t first = 0, last = 0; first < a_.size(); first = last) {
    Poll();
    while (last < a_.size() && InOneMember(a_[last], a_[first])) ++last;
    const Vector left = Spread(a_, first, last, a_weights_.least, shape.left);
    convolver.Multiply(product.data(), convolver.Forward(left.data(), shape.left), right);
    const Sum part = reader.Read(a_[first]);
    BELVEDERE_ASSERT(part.IsWellFormed());
    size += parts.emplace_back(part).size();  // Copied, to shed the room for a term in each cell.
  }
  if (parts.size() == 1) return std::move(parts[0]);
  // The members differ in the highest bits of their keys, so their products are in order.
  Sum whole(field, size);
  for (const Sum& part : parts) {
    for (std::size_t i = 0; i < part.size(); ++i) whole.Push(part[i], part.coefficient(i));
  }
  return whole;
}

}  // namespace belvedere::core::contact
