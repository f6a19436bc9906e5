// The interpreter's stack: for each call in progress its variables, and above them its operands.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/invariant.h"
#include "core/base/ledger.h"
#include "core/lang/run/cell.h"
#include "core/lang/run/quick_operators.h"

namespace belvedere::core::lang {

// The cells above the top are empty, but they live on, and keep their storage for the next use.
class Stack {
 public:
  // Growth moves the cells, so `quick` first makes each own what it has borrowed.
  explicit Stack(QuickOperators& quick) : quick_(quick) {}

  std::size_t size() const { return static_cast<std::size_t>(top_ - cells_.data()); }
  Cell& operator[](std::size_t index) { return cells_[index]; }
  [[gnu::always_inline]] Cell& Top(std::size_t depth = 0) { return *(top_ - 1 - depth); }
  std::span<Cell> Last(std::size_t count) { return {top_ - count, count}; }
  // With those above the top.
  std::span<Cell> all() { return cells_; }

  // Each adds empty cells, and may move the others.
  [[gnu::always_inline]] Cell& Push() {
    if (top_ == end_) [[unlikely]] {
      Grow(1);
    }
    return *top_++;
  }
  void Push(std::size_t count) {
    if (count > static_cast<std::size_t>(end_ - top_)) Grow(count);
    top_ += count;
  }

  [[gnu::always_inline]] void Drop() { (--top_)->Clear(); }
  void Drop(std::size_t count) {
    BELVEDERE_ASSERT(count <= size());
    for (; count > 0; --count) Drop();
  }

 private:
  void Grow(std::size_t count);

  QuickOperators& quick_;
  std::vector<Cell> cells_;
  Cell* top_ = nullptr;  // The first empty cell.
  Cell* end_ = nullptr;
  MemoryCharge memory_;
};

}  // namespace belvedere::core::lang
