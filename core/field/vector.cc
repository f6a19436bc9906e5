#include "core/field/vector.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/field.h"
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

// Saturates, so that an absurd size meets the limit on memory.
std::size_t Bytes(std::size_t size, std::size_t width) {
  std::size_t bytes = 0;
  return __builtin_mul_overflow(size, width * sizeof(Word), &bytes)
             ? std::numeric_limits<std::size_t>::max()
             : bytes;
}

}  // namespace

Vector::Vector(std::size_t size, std::size_t width, bool rational)
    : buffer_(Bytes(size, width)),
      size_(size),
      width_(static_cast<std::uint32_t>(width)),
      rational_(rational) {
  if (!rational) return;
  InPieces(size, [&](std::size_t at, std::size_t count) {
    for (std::size_t i = at; i < at + count; ++i) fmpq_init(Fmpq(data()) + i);
  });
}

Vector::Vector(const Field& field, std::size_t size) : Vector(Unset(field, size)) {
  if (rational_) return;
  InPieces(size * width_,
           [&](std::size_t at, std::size_t count) { std::fill_n(data().words + at, count, 0); });
}

Vector::Vector(const Field& field, ConstPtr source, std::size_t size) : Vector(Unset(field, size)) {
  field.Copy(data(), source, size);
}

Vector Vector::Unset(const Field& field, std::size_t size) {
  return {size, field.width(), field.is_rational()};
}

Vector::Vector(const Vector& other) : Vector(other.size_, other.width_, other.rational_) {
  if (rational_) {
    for (std::size_t i = 0; i < size_; ++i) {
      fmpq_set(Fmpq(data()) + i, Fmpq(other.data()) + i);
      PollAfter(Fmpq(data()) + i);
    }
  } else {
    InPieces(size_ * width_, [&](std::size_t at, std::size_t count) {
      std::copy_n(other.data().words + at, count, data().words + at);
    });
  }
}

void Vector::Swap(Vector& other) noexcept {
  std::swap(buffer_, other.buffer_);
  std::swap(size_, other.size_);
  std::swap(width_, other.width_);
  std::swap(rational_, other.rational_);
}

void Vector::ClearRationals() noexcept {
  for (std::size_t i = 0; i < size_; ++i) fmpq_clear(Fmpq(data()) + i);
}

}  // namespace belvedere::core
