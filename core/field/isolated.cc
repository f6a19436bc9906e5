// A vector crosses to the child and back as its length, then its residues as they are, or each
// numerator and denominator as a signed length and limbs.
#include "core/field/isolated.h"

#include <utility>

#include "core/base/context.h"
#include "core/base/isolation.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

// A shorter job ends soon enough, and would not repay a fork.
constexpr double kLongNanoseconds = 10e6;

void WriteInteger(Channel& channel, const fmpz* a) {
  const Magnitude magnitude(a);
  channel.Put(fmpz_sgn(a) * Length(magnitude.size()));
  channel.Write(magnitude.data(), magnitude.size() * sizeof(Word));
}

void ReadInteger(Channel& channel, fmpz* a) {
  const auto signed_size = channel.Get<slong>();
  if (signed_size == 0) return fmpz_zero(a);
  const Buffer limbs(static_cast<std::size_t>(std::abs(signed_size)) * sizeof(Word));
  channel.Read(limbs.as<Word>(), limbs.bytes());
  fmpz_set_ui_array(a, limbs.as<mp_limb_t>(), std::abs(signed_size));
  if (signed_size < 0) fmpz_neg(a, a);
}

void WriteVector(Channel& channel, const Field& field, const Vector& a) {
  channel.Put(a.size());
  if (!field.is_rational()) return channel.Write(a.data().words, a.bytes());
  for (std::size_t i = 0; i < a.size(); ++i) {
    WriteInteger(channel, fmpq_numref(Fmpq(a + i)));
    WriteInteger(channel, fmpq_denref(Fmpq(a + i)));
  }
}

Vector ReadVector(Channel& channel, const Field& field) {
  Vector a = Vector::Unset(field, channel.Get<std::size_t>());
  if (!field.is_rational()) {
    channel.Read(a.data().words, a.bytes());
    return a;
  }
  for (std::size_t i = 0; i < a.size(); ++i) {
    ReadInteger(channel, fmpq_numref(Fmpq(a + i)));
    ReadInteger(channel, fmpq_denref(Fmpq(a + i)));
  }
  CheckVectorBits(static_cast<double>(Bits(a.data(), a.size())), 1);
  return a;
}

// A count, and that many vectors.
std::vector<Vector> ReadVectors(Channel& channel, const Field& field) {
  std::vector<Vector> vectors(channel.Get<std::size_t>());
  for (Vector& a : vectors) a = ReadVector(channel, field);
  return vectors;
}

void RunFlintJob(Channel& parent) {
  const auto job = parent.Get<FlintJob>();
  Number characteristic;
  ReadInteger(parent, Fmpz(characteristic));
  const FieldPtr field = NewField(characteristic);
  const std::vector<Vector> inputs = ReadVectors(parent, *field);
  std::vector<const Vector*> pointers;
  pointers.reserve(inputs.size());
  for (const Vector& a : inputs) pointers.push_back(&a);
  const std::vector<Vector> outputs = job(*field, pointers);
  parent.Put(outputs.size());
  for (const Vector& a : outputs) WriteVector(parent, *field, a);
}

}  // namespace

std::vector<Vector> Interruptibly(FlintJob job, double nanoseconds, const Field& field,
                                  std::initializer_list<const Vector*> inputs) {
  Poll();
  if (nanoseconds <= kLongNanoseconds || !MayFork()) return job(field, inputs);
  ChildProcess child(RunFlintJob);
  Channel& channel = child.channel();
  channel.Put(job);
  WriteInteger(channel, Fmpz(field.characteristic()));
  channel.Put(inputs.size());
  for (const Vector* a : inputs) WriteVector(channel, field, *a);
  return ReadVectors(channel, field);
}

}  // namespace belvedere::core
