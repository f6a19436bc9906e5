// How the library refuses: every failure is a belvedere::Error, and leaves its arguments usable.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace belvedere {

// Later releases may add reasons.
enum class Reason {
  kSyntax,              // The text is not in the language.
  kUnknownName,         // A name has no meaning where it is used.
  kType,                // An operation does not apply to the values it was given.
  kIndex,               // An index lies outside its list.
  kInvalidField,        // The modulus is not a prime, or a tower that must be a field is none.
  kInvalidTower,        // The levels do not define a tower.
  kInvalidArgument,     // Anything else that the caller got wrong.
  kDivisionByZero,      // The divisor is zero.
  kZeroDivisor,         // The divisor is neither zero nor a unit: see Error::factor().
  kNoPrimitiveElement,  // No single element generates the tower.
  kLimit,               // The work would pass one of the Limits: see Error::limit().
  kCancelled,           // The Scope asked for the work to stop.
};

// A place in a Source. Lines and columns count from 1, columns in code points.
struct Position {
  std::string source;
  std::size_t line = 0;
  std::size_t column = 0;
  // The line, or a window of it if it is long, and the column of the place within that text.
  std::string excerpt;
  std::size_t excerpt_column = 0;
};

// what() is one sentence for a person, without the position.
class Error : public std::runtime_error {
 public:
  Error(Reason reason, const std::string& message) : std::runtime_error(message), reason_(reason) {}

  Reason reason() const { return reason_; }
  const std::optional<Position>& position() const { return position_; }
  // For kZeroDivisor: a triangular set, one polynomial per root, on which the divisor vanishes.
  const std::vector<std::string>& factor() const { return factor_; }
  // For kLimit: the name of the member of Limits, such as "max_degree".
  const std::string& limit() const { return limit_; }

  void set_position(Position position) { position_ = std::move(position); }
  void set_factor(std::vector<std::string> factor) { factor_ = std::move(factor); }
  void set_limit(std::string limit) { limit_ = std::move(limit); }

 private:
  Reason reason_;
  std::optional<Position> position_;
  std::vector<std::string> factor_;
  std::string limit_;
};

}  // namespace belvedere
