// One call's view of a session: the operands that it reads, and the results that it will store.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/codec/encode.h"
#include "server/codec/records.h"
#include "server/handlers/call.h"
#include "server/session/receipts.h"
#include "server/session/session.h"

namespace belvedere::server {

// Each stored value is read once, so a name means one element for the whole call. Nothing reaches
// the session before Commit.
class Batch {
 public:
  // `elements` is the number that the call will hold at once, which max_memory bounds. A batch that
  // will commit needs the attempt that it is part of.
  Batch(const Call& call, Session& session, std::size_t elements, Attempt* attempt = nullptr);

  Element Read(const v1::Element& operand);
  Element Calculate(const std::string& expression);
  // What the name was bound to, or else the session's value of that name, if there is one.
  std::optional<Element> Lookup(std::string_view name);

  // These throw for a name that Bind, or a `keep` that Keep, must not be given. A handler calls
  // them before it computes.
  void CheckName(const std::string& name) const;
  void Check(const v1::Keep& keep) const;

  // Gives a name a meaning for the rest of the call.
  void Bind(const std::string& name, const Element& element);
  // Sets an element aside for Commit, and returns what stands for it in the response.
  v1::Element Keep(const v1::Keep& keep, Element element);

  // Stores all that was kept, at one moment. `results` are those of the response, for the receipt.
  void Commit(const Results& results);

 private:
  void ForestallOthers();

  const Call& call_;
  Session& session_;
  Attempt* attempt_;
  std::map<std::string, Element, std::less<>> seen_;  // What has been read or bound, by name.
  Values::Batch kept_;                                // What Commit will store.
};

template <class Items>
void CheckKeeps(const Batch& batch, std::string_view list, const Items& items) {
  for (int i = 0; i < items.size(); ++i) {
    if (items[i].has_keep()) At({list, i, "keep"}, [&] { batch.Check(items[i].keep()); });
  }
}

template <class Items>
std::size_t CountKeeps(const Items& items) {
  return std::ranges::count_if(items, [](const auto& item) { return item.has_keep(); });
}

// Keeps or encodes the result of one item of a batch, as the item asks.
template <class Item>
v1::Element Deliver(const Item& item, Element result, Batch& batch, Encoder& encoder) {
  return item.has_keep() ? batch.Keep(item.keep(), std::move(result)) : encoder.Encode(result);
}

Refusal ValueNotFound(std::string_view id, const Field& field = {});

}  // namespace belvedere::server
