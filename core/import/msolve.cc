// msolve. With `-g 2` it prints a Groebner basis below a header of comments:
//
//   #Reduced Groebner basis data
//   #---
//   #field characteristic: 7
//   #variable order:       b, a
//   #monomial order:       graded reverse lexicographical
//   #length of basis:      2 elements sorted by increasing leading monomials
//   #---
//   [1*a^2+4,
//   1*b^3+6*a^1]:
//
// It prints leading monomials, and a basis that it has cut short, in the same form. Only the header
// tells them apart.
#include <algorithm>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "core/import/lines.h"
#include "core/import/list_reader.h"

namespace belvedere::core::import {
namespace {

class Msolve : public System {
 public:
  explicit Msolve(const Texts& texts) : texts_(texts) {}

  void ReadComment(const Comment& comment, Claims& claims) override {
    // The line without its `#`.
    const std::string_view line = Trim(comment.text.substr(1));
    if (StartLength(line, {"Leading ideal", "Lead ideal"})) {
      texts_.Fail(Reason::kInvalidTower,
                  "these are only the leading monomials of a basis; run msolve with `-g 2`",
                  comment.offset);
    }
    if (StartLength(line, {"Truncated reduced Groebner basis"})) {
      texts_.Fail(Reason::kInvalidTower,
                  "this basis is truncated; let msolve lift all of its elements", comment.offset);
    }
    if (StartLength(line, {"boolean ring:"}))
      claims.Refuse(Foreign::kOther, "boolean ring", comment.offset);
    if (const auto label = StartLength(
            line,
            {"field characteristic:", "Reduced Groebner basis for input in characteristic"})) {
      const std::string_view value = Trim(line.substr(*label));
      if (!HasShape(value, {"9"})) claims.Refuse(Foreign::kOther, value, comment.offset);
      claims.CheckCharacteristic(value, comment.offset);
    }
    if (StartLength(line, {"variable order:", "length of basis: "})) {
      list_headers_.push_back({line, comment.offset});
      memory_.Set(list_headers_.size() * sizeof(Comment));
    }
  }

  bool ReadItem(ListReader& reader) override {
    Cursor& cursor = reader.cursor();
    if (!cursor.Sees("[")) return false;
    // Without `-g`, msolve prints the dimension, and then the solutions in a form of its own.
    if (Cursor(cursor).AcceptAnyWrapped({"[ 0 , [ 9 ,", "[ 1 , 9 , - 1 , [", "[ - 1 ] :"}))
      cursor.Fail("this is msolve's account of the solutions; run it with `-g 2` to get a basis");

    std::vector<Comment> headers;
    while (!list_headers_.empty() && list_headers_.front().offset < cursor.peek().offset) {
      headers.push_back(list_headers_.front());
      list_headers_.pop_front();
    }
    if (headers.empty()) return false;
    cursor.Next();
    PastedList* list = reader.ReadEnclosed("]");
    cursor.Accept(":");
    for (const Comment& header : headers) {
      const std::string_view value = Trim(header.text.substr(header.text.find(':') + 1));
      if (header.text.starts_with("variable")) {
        reader.SetRingVariables(list, SplitAtCommas(value));
      } else {
        CheckLength(value.substr(0, value.find(' ')), list, header.offset);
      }
    }
    return true;
  }

 private:
  static std::vector<std::string> SplitAtCommas(std::string_view text) {
    std::vector<std::string> parts;
    while (!text.empty()) {
      CheckRoom(2 * static_cast<double>(parts.size() * sizeof(std::string)));
      const std::string_view part = text.substr(0, text.find(','));
      parts.emplace_back(Trim(part));
      text.remove_prefix(std::min(part.size() + 1, text.size()));
    }
    return parts;
  }

  void CheckLength(std::string_view stated, const PastedList* list, Offset offset) const {
    const std::string found = std::to_string(list == nullptr ? 0 : list->polynomials.size());
    if (stated == found) return;
    texts_.Fail(Reason::kInvalidTower,
                "the length of the basis is given as " + Quote(stated) + ", but the list has " +
                    found + ": it is truncated, or was edited",
                offset);
  }

  const Texts& texts_;
  // The lines on the variables and the length of lists that are yet to be read, without their `#`.
  std::deque<Comment> list_headers_;
  MemoryCharge memory_;
};

}  // namespace

std::unique_ptr<System> MakeMsolve(const Texts& texts) { return std::make_unique<Msolve>(texts); }

}  // namespace belvedere::core::import
