// From the library's types to messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "belvedere/factoring.h"
#include "belvedere/multipoint.h"
#include "belvedere/program.h"
#include "belvedere/structure.h"
#include "belvedere/tower.h"
#include "belvedere/v1/program.pb.h"
#include "belvedere/v1/structure.pb.h"
#include "belvedere/v1/tower.pb.h"
#include "core/base/ledger.h"
#include "server/codec/decode.h"

namespace belvedere::server {

v1::Plan Encode(Plan plan);
v1::Representation Encode(Representation representation);
v1::Workload Encode(const Workload& workload);
v1::Block Encode(const Block& block);
v1::Statistics Encode(const Statistics& statistics);

// "QQ" or "GF(p)".
std::string FieldName(const Tower& field);
// A tower without the polynomials of its levels.
v1::Tower Outline(const Tower& tower);

// Writes the parts of one response in a format. It counts their size, and throws a Refusal as soon
// as that passes the limit, so that a short request cannot make the server build a vast answer.
// While it lives, the parts also count as memory of the current Scope.
class Encoder {
 public:
  Encoder(Format format, std::uint64_t max_bytes);

  v1::Element Encode(const Element& element) { return Encode(element, representation()); }
  v1::Element Encode(const Element& element, Representation representation);
  // An element of a presentation's tower, as an element in the format's representation.
  v1::Element EncodePresented(const Element& element);
  v1::Tower Encode(const Tower& tower);
  v1::Case Encode(const Case& found);
  v1::Polynomial Encode(const Polynomial& f);
  v1::Invariant Encode(const MonicPolynomial& f) { return WriteInvariant(f); }
  v1::Invariant EncodeScalar(const Element& c) { return WriteInvariant(c); }

  v1::MultivariatePolynomial Encode(const MultivariatePolynomial& f);
  // The scalars from `next` on, which it advances: whole groups of `unit`, of about a megabyte in
  // all, or a quarter of the limit if that is less.
  v1::Scalars EncodeRun(const Scalars& scalars, std::size_t& next, std::size_t unit = 1);

  Representation representation() const { return format_.print.representation; }
  const Format& format() const { return format_; }
  // Counts a part that the caller writes itself, and gives it back.
  std::string Count(std::string text);

 private:
  v1::Element Write(const Element& element, Representation basis, Representation label);
  template <class OverK>
  v1::Invariant WriteInvariant(const OverK& value) {
    v1::Invariant out;
    if (format_.packed) {
      *out.mutable_packed() = Count(value.Pack());
    } else {
      out.set_text(Count(value.Print(format_.print)));
    }
    return out;
  }
  // `has_radicals` tells whether the tower of its case has implicit levels.
  v1::Value Encode(const Value& value, int depth, bool has_radicals);
  v1::Polynomial EncodePolynomial(const Value& f, bool has_radicals);
  v1::Choice EncodeChoice(const ChosenRoot& root);
  // Of a Polynomial, or a Value that is one.
  template <class OverTower>
  v1::Polynomial WritePolynomial(const OverTower& f);
  v1::Coefficients Count(Coefficients coefficients);
  void Charge(std::size_t bytes);

  Format format_;
  std::uint64_t max_bytes_;
  std::uint64_t bytes_ = 0;  // On the wire, so far.
  std::uint64_t parts_ = 0;
  core::MemoryCharge memory_;
};

}  // namespace belvedere::server
