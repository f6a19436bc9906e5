// The three fields, and what they share. Field::Create chooses among them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/field/field.h"

namespace belvedere::core {

// The moduli are known to be prime.
FieldPtr NewWordField(std::uint64_t p);
FieldPtr NewBigField(const Number& p);
FieldPtr NewRationalField();
// Whichever of them has this characteristic.
FieldPtr NewField(const Number& characteristic);

// A bundle of image primes, and its cases of Image and WriteResidues in image_field.h.
FieldPtr NewBundleField(std::span<const std::uint64_t> primes);
void ReduceToBundles(const Field& field, Ptr out, ConstPtr integers, std::size_t n);
void WriteBundles(Word* rows, ConstPtr a, std::size_t n);

// Throws unless the number is a prime within the limit.
void CheckPrime(const Number& p);

// The residue of a number in [0, p), as `width` words. Throws if p divides the denominator.
void ToWords(Word* out, std::size_t width, const Number& value, const Number& p);

// The number of packed coefficients. Throws unless the bytes are a whole number of them, at most n.
std::size_t CountPacked(const Coefficients& packed, std::size_t n);
// Residues in [0, p) of the field's width, followed by zeros.
Vector UnpackResidues(const Field& field, const Coefficients& packed, std::size_t n);
Coefficients PackResidues(ConstPtr a, std::size_t n);

// Releases what FLINT keeps for the calling thread.
void ReleaseThreadMemory();

}  // namespace belvedere::core
