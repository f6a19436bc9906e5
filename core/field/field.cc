#include "core/field/field.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <string>

#include "core/base/pieces.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/transform.h"

namespace belvedere::core {

static_assert(std::endian::native == std::endian::little,
              "packed coefficients are copied as words");

FieldPtr NewField(const Number& characteristic) {
  if (characteristic.sign() == 0) return NewRationalField();
  return characteristic.bits() <= 64 ? NewWordField(fmpz_get_ui(Fmpz(characteristic)))
                                     : NewBigField(characteristic);
}

FieldPtr Field::Create(const Number& characteristic) {
  if (characteristic.sign() != 0) CheckPrime(characteristic);
  return NewField(characteristic);
}

Field::Field(Number characteristic, std::size_t width, const FieldCosts& costs)
    : characteristic_(std::move(characteristic)),
      rational_(characteristic_.sign() == 0),
      width_(width),
      costs_(costs) {}

Field::~Field() = default;

void Field::Zero(Ptr out, std::size_t n) const {
  InPieces(n * width_,
           [&](std::size_t at, std::size_t count) { std::fill_n(out.words + at, count, 0); });
}

void Field::Copy(Ptr out, ConstPtr a, std::size_t n) const {
  if (out.words == a.words) return;
  InPieces(n * width_, [&](std::size_t at, std::size_t count) {
    std::copy_n(a.words + at, count, out.words + at);
  });
}

bool Field::Equal(ConstPtr a, ConstPtr b, std::size_t n) const {
  return std::equal(a.words, a.words + n * width_, b.words);
}

bool Field::IsZero(ConstPtr a, std::size_t n) const {
  return std::all_of(a.words, a.words + n * width_, [](Word w) { return w == 0; });
}

std::size_t Field::Support(ConstPtr a, std::size_t n) const {
  std::size_t words = n * width_;
  while (words > 0 && a.words[words - 1] == 0) --words;
  return width_ == 1 ? words : (words + width_ - 1) / width_;
}

void Field::BilinearColumns(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows, std::size_t columns,
                            const BilinearPattern& pattern) const {
  Vector x = Vector::Unset(*this, rows);
  Vector y = Vector::Unset(*this, rows);
  Vector z = Vector::Unset(*this, pattern.ends.size());
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t i = 0; i < rows; ++i) {
      Copy(x + i, a + (i * columns + j), 1);
      Copy(y + i, b + (i * columns + j), 1);
    }
    Bilinear(z.data(), x.data(), y.data(), pattern);
    for (std::size_t i = 0; i < z.size(); ++i) Copy(out + (i * columns + j), z + i, 1);
  }
}

const Transform& Field::TransformFor(std::size_t size, std::size_t terms) const {
  const std::pair key(size, TransformPrimes(size, terms));
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = transforms_.find(key); found != transforms_.end()) return *found->second;
  }
  // Made without the lock, since a thread that waits for a lock cannot be cancelled.
  std::unique_ptr<const Transform> transform = NewTransform(size, key.second);
  const std::lock_guard lock(mutex_);
  return *transforms_.try_emplace(key, std::move(transform)).first->second;
}

void ToWords(Word* out, std::size_t width, const Number& value, const Number& p) {
  Number residue;
  if (value.is_integer()) {
    fmpz_mod(Fmpz(residue), Fmpz(value), Fmpz(p));
  } else if (fmpq_mod_fmpz(Fmpz(residue), Fmpq(value), Fmpz(p)) == 0) {
    throw Error(Reason::kDivisionByZero,
                "division by zero: the denominator is a multiple of the characteristic");
  }
  fmpz_get_ui_array(Limbs(out), Length(width), Fmpz(residue));
}

std::size_t CountPacked(const Coefficients& packed, std::size_t n) {
  if (packed.data.empty()) return 0;
  if (packed.width == 0 || packed.data.size() % packed.width != 0) {
    throw Error(Reason::kInvalidArgument,
                std::to_string(packed.data.size()) +
                    " bytes are not a whole number of coefficients of width " +
                    std::to_string(packed.width));
  }
  const std::size_t count = packed.data.size() / packed.width;
  if (count > n) {
    throw Error(Reason::kInvalidArgument, "there are " + std::to_string(count) +
                                              " coefficients, and room for " + std::to_string(n));
  }
  return count;
}

Vector UnpackResidues(const Field& field, const Coefficients& packed, std::size_t n) {
  if (!packed.denominator.empty()) {
    throw Error(Reason::kInvalidArgument, "coefficients over GF(p) have no denominator");
  }
  const std::size_t count = CountPacked(packed, n);
  const std::size_t width = field.width();
  Vector p(field, 1);
  fmpz_get_ui_array(Limbs(p.data().words), Length(width), Fmpz(field.characteristic()));
  Vector result(field, n);
  const std::size_t kept = std::min(packed.width, width * sizeof(Word));
  for (std::size_t i = 0; i < count; ++i) {
    PollAtStep(i);
    const char* bytes = packed.data.data() + i * packed.width;
    Word* words = (result + i).words;
    if (kept == sizeof(Word)) {
      std::memcpy(words, bytes, sizeof(Word));  // Of a constant size, so inlined.
    } else {
      std::memcpy(words, bytes, kept);
    }
    if (std::any_of(bytes + kept, bytes + packed.width, [](char c) { return c != 0; }) ||
        mpn_cmp(Limbs(words), Limbs(p.data().words), Length(width)) >= 0) {
      throw Error(Reason::kInvalidArgument,
                  "coefficient " + std::to_string(i) + " is not below the characteristic");
    }
  }
  return result;
}

Coefficients PackResidues(ConstPtr a, std::size_t n) {
  const std::size_t width = a.width * sizeof(Word);
  return {width, std::string(reinterpret_cast<const char*>(a.words), n * width), {}};
}

void ReleaseThreadMemory() { flint_cleanup(); }

}  // namespace belvedere::core
