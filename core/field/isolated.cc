#include "core/field/isolated.h"

#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "core/base/isolation.h"
#include "core/field/flint.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

// Vectors travel as words: a length, then residues as they are, or integers as a signed length and
// their limbs.
class WordWriter {
 public:
  void Write(const Field& field, const Vector& a) {
    Write(a.size());
    if (!field.is_rational()) {
      Write(a.data().words, a.size() * field.width());
      return;
    }
    for (std::size_t i = 0; i < a.size(); ++i) {
      Write(fmpq_numref(Fmpq(a + i)));
      Write(fmpq_denref(Fmpq(a + i)));
    }
  }

  std::string bytes;

 private:
  void Write(const Word* words, std::size_t n) {
    bytes.append(reinterpret_cast<const char*>(words), n * sizeof(Word));
  }
  void Write(Word word) { Write(&word, 1); }
  void Write(const fmpz* a) {
    const auto size = static_cast<std::size_t>(fmpz_size(a));
    Write(2 * size + (fmpz_sgn(a) < 0 ? 1 : 0));
    if (size == 0) return;
    limbs_.resize(size);
    fmpz_abs(Fmpz(magnitude_), a);
    fmpz_get_ui_array(Limbs(limbs_.data()), Length(size), Fmpz(magnitude_));
    Write(limbs_.data(), size);
  }

  Number magnitude_;
  std::vector<Word> limbs_;
};

class WordReader {
 public:
  explicit WordReader(std::string_view bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }

  Vector Read(const Field& field) {
    Vector a(field, Next());
    if (!field.is_rational()) {
      Read(a.data().words, a.size() * field.width());
      return a;
    }
    for (std::size_t i = 0; i < a.size(); ++i) {
      Poll();
      Read(fmpq_numref(Fmpq(a + i)));
      Read(fmpq_denref(Fmpq(a + i)));
    }
    CheckVectorBits(static_cast<double>(Bits(a.data(), a.size())), 1);
    return a;
  }

 private:
  void Read(Word* words, std::size_t n) {
    if (n != 0) std::memcpy(words, rest_.data(), n * sizeof(Word));
    rest_.remove_prefix(n * sizeof(Word));
  }
  Word Next() {
    Word word = 0;
    Read(&word, 1);
    return word;
  }
  void Read(fmpz* a) {
    const Word header = Next();
    if (header == 0) return;
    limbs_.resize(header / 2);
    Read(limbs_.data(), limbs_.size());
    fmpz_set_ui_array(a, Limbs(limbs_.data()), Length(limbs_.size()));
    if (header % 2 != 0) fmpz_neg(a, a);
  }

  std::string_view rest_;
  std::vector<Word> limbs_;
};

}  // namespace

std::vector<Vector> Isolated(const Field& field, const std::function<std::vector<Vector>()>& work) {
  const std::string bytes = InChildProcess([&] {
    WordWriter writer;
    for (const Vector& a : work()) writer.Write(field, a);
    return std::move(writer.bytes);
  });
  std::vector<Vector> result;
  for (WordReader reader(bytes); !reader.done();) result.push_back(reader.Read(field));
  return result;
}

Vector Interruptibly(const Field& field, double nanoseconds, const std::function<Vector()>& work) {
  Poll();
  if (!IsLong(nanoseconds)) return work();
  return std::move(Isolated(field, [&] {
                     std::vector<Vector> one;
                     one.push_back(work());
                     return one;
                   }).front());
}

}  // namespace belvedere::core
