// Vectors of coefficients, and pointers into them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/base/buffer.h"

namespace belvedere::core {

class Field;
using Word = std::uint64_t;

// Points at coefficients of `width` words each, and steps by whole coefficients.
struct ConstPtr {
  const Word* words = nullptr;
  std::size_t width = 0;

  ConstPtr operator+(std::size_t count) const { return {words + count * width, width}; }
  bool operator==(const ConstPtr&) const = default;
};

struct Ptr {
  Word* words = nullptr;
  std::size_t width = 0;

  Ptr operator+(std::size_t count) const { return {words + count * width, width}; }
  operator ConstPtr() const { return {words, width}; }  // NOLINT(google-explicit-constructor)
};

// Owns a fixed number of coefficients. It does not keep its field alive, and does not need to.
class Vector {
 public:
  Vector() = default;
  Vector(const Field& field, std::size_t size);  // Zeros.
  Vector(const Field& field, ConstPtr source, std::size_t size);
  // For scratch space: each coefficient must be written before it is read.
  static Vector Unset(const Field& field, std::size_t size);

  Vector(const Vector& other);
  Vector(Vector&& other) noexcept { Swap(other); }
  Vector& operator=(Vector other) noexcept {
    Swap(other);
    return *this;
  }
  ~Vector() {
    if (rational_) ClearRationals();
  }

  std::size_t size() const { return size_; }
  std::size_t bytes() const { return size_ * width_ * sizeof(Word); }

  Ptr data() { return {buffer_.as<Word>(), width_}; }
  ConstPtr data() const { return {buffer_.as<Word>(), width_}; }
  Ptr operator+(std::size_t index) { return data() + index; }
  ConstPtr operator+(std::size_t index) const { return data() + index; }

 private:
  Vector(std::size_t size, std::size_t width, bool rational);
  void Swap(Vector& other) noexcept;
  void ClearRationals() noexcept;

  Buffer buffer_;
  std::size_t size_ = 0;     // Coefficients.
  std::uint32_t width_ = 0;  // Words for each.
  bool rational_ = false;    // If so, each is an fmpq, which may own memory.
};

}  // namespace belvedere::core
