// Writes sums of terms, such as -1/2*a^2*X + 3, under the limit on memory.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/tower/tower.h"

namespace belvedere::core::format {

// A term is one WriteCoefficient, and then a WriteFactor for each variable. WriteSum does that for
// all the terms of an element or a polynomial. The field and the names must outlive the printer.
class SumPrinter {
 public:
  SumPrinter(const Field& field, bool signed_residues) : field_(field) {
    if (signed_residues && !field_.is_rational()) half_ = (field_.characteristic() / 2).Floor();
  }

  // The variables are the roots of `basis`, then the indeterminate.
  SumPrinter(const Tower& basis, std::string_view indeterminate, bool signed_residues)
      : SumPrinter(basis.field(), signed_residues) {
    indeterminate_ = indeterminate;
    for (const Tower* level : basis.Levels()) {
      if (level->level_degree() > 1) roots_.push_back({level->name(), level->level_degree()});
    }
  }

  void Write(std::string_view text) {
    if (text_.size() + text.size() > text_.capacity()) Grow(text.size());
    text_ += text;
    if (text_.size() < checkpoint_) return;
    checkpoint_ = text_.size() + kBytesBetweenChecks;
    CheckLimit(static_cast<double>(text_.size()), &Limits::max_memory, "the length of the output");
    Poll();
  }

  // From triangular coordinates, highest first. Each run of `stride` of them is the coefficient of
  // a power of the indeterminate, and the digits of an index within it are the roots' exponents.
  void WriteSum(const Vector& coordinates, std::size_t stride) {
    bool first = true;
    for (std::size_t i = coordinates.size(); i-- > 0;) {
      if (field_.IsZero(coordinates + i, 1)) continue;
      WriteCoefficient(coordinates + i, i == 0, std::exchange(first, false));
      std::size_t index = i % stride;
      for (const Root& root : roots_) {
        WriteFactor(root.name, index % root.degree);
        index /= root.degree;
      }
      WriteFactor(indeterminate_, i / stride);
    }
    if (first) Write("0");
  }

  // Begins a term, with its sign. A coefficient of 1 shows only in a constant.
  void WriteCoefficient(ConstPtr c, bool is_constant, bool first) {
    Number coefficient = field_.Get(c);
    if (half_ && coefficient > *half_) coefficient = coefficient - field_.characteristic();
    if (coefficient.sign() < 0) {
      Write(first ? "-" : " - ");
      coefficient = -coefficient;
    } else if (!first) {
      Write(" + ");
    }
    bare_ = coefficient == 1 && !is_constant;
    if (!bare_) Write(coefficient.ToString());
  }

  void WriteFactor(std::string_view name, std::integral auto exponent) {
    if (exponent == 0) return;
    if (!std::exchange(bare_, false)) Write("*");
    Write(name);
    if (exponent == 1) return;
    Write("^");
    Write(std::to_string(exponent));
  }

  std::string Finish() && { return std::move(text_); }

 private:
  static constexpr std::size_t kBytesBetweenChecks = 1 << 16;

  struct Root {
    std::string_view name;
    std::size_t degree;
  };

  // Makes room for more, as a string would by itself, but polls while it copies a long text.
  void Grow(std::size_t more) {
    std::string larger;
    larger.reserve(2 * text_.size() + more);
    InPieces(text_.size(),
             [&](std::size_t at, std::size_t count) { larger.append(text_, at, count); });
    text_ = std::move(larger);
  }

  const Field& field_;
  std::vector<Root> roots_;  // Those of degree 1 never show.
  std::string_view indeterminate_;
  std::optional<Number> half_;  // Residues above it print as negative.
  std::string text_;
  bool bare_ = false;  // Nothing of this term is written but its sign, so no `*` is due.
  std::size_t checkpoint_ = kBytesBetweenChecks;  // The length at which to check the limits.
};

}  // namespace belvedere::core::format
