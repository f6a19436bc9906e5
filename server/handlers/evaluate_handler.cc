#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "belvedere/program.h"
#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/handlers/batch.h"
#include "server/handlers/handlers.h"

namespace belvedere::server::handlers {
namespace {

constexpr std::chrono::milliseconds kProgressInterval(100);

// Sends the progress of an evaluation, at most once in that interval. One thread calls it at a
// time.
class ProgressSender {
 public:
  ProgressSender(const Call& call, const Send<v1::EvaluateResponse>& send)
      : call_(call), send_(send), start_(call.options().clock()) {}

  void AfterPass(const Statistics& so_far) {
    so_far_ = so_far;
    Offer(call_.options().clock(), 0, 0);
  }

  // A short call sends none of these.
  void AfterPrimes(std::uint64_t done, std::uint64_t most) {
    const Time now = call_.options().clock();
    if (now - start_ >= kProgressInterval) Offer(now, done, most);
  }

 private:
  void Offer(Time now, std::uint64_t primes_done, std::uint64_t primes_most) {
    if (last_sent_ && now - *last_sent_ < kProgressInterval) return;
    last_sent_ = now;
    v1::EvaluateResponse event;
    *event.mutable_progress() = Encode(so_far_);
    event.mutable_progress()->set_primes_done(primes_done);
    event.mutable_progress()->set_primes_most(primes_most);
    send_(event);
  }

  const Call& call_;
  const Send<v1::EvaluateResponse>& send_;
  Time start_;
  std::optional<Time> last_sent_;
  Statistics so_far_;
};

// Each Source is named after its field of the request, so that an error in it is blamed on that
// field. `batch` is null if there is no session.
void ReadInputs(const v1::EvaluateRequest& request, Batch* batch, EvaluateOptions& options) {
  for (const auto& entry : request.inputs()) {
    const std::string field = MapEntry("inputs", entry.first);
    const v1::Element& input = entry.second;
    At({field}, [&] {
      if (input.has_text() && Decode(input.representation()) == Representation::kTriangular) {
        options.inputs.emplace(entry.first, Source{field, input.text()});
      } else if (batch != nullptr) {
        options.inputs.emplace(entry.first, batch->Read(input));
      } else {
        throw Refusal::Invalid("without a session, an input must be text in the roots");
      }
    });
  }
}

Statistics Run(Call& call, const v1::EvaluateRequest& request, EvaluateOptions& options) {
  const Source program = {"program", request.program()};
  if (request.session().empty()) {
    const Plan plan = At({"plan"}, [&] { return Decode(request.plan()); });
    ReadInputs(request, nullptr, options);
    if (request.field().empty()) return belvedere::Evaluate(program, plan, options);
    return belvedere::Evaluate(program, DecodeField(request.field(), {"field"}, plan), options);
  }
  if (!request.field().empty()) throw Refusal::Invalid("a session has its own field", {"field"});
  if (request.plan() != v1::PLAN_UNSPECIFIED) {
    throw Refusal::Invalid("a session keeps the plan that it was created with", {"plan"});
  }
  Session& session = call.Open(request.session(), {"session"});
  Batch batch(call, session, request.inputs().size());
  ReadInputs(request, &batch, options);
  options.names = [&](std::string_view name) { return batch.Lookup(name); };
  return belvedere::Evaluate(program, session.tower(), options);
}

}  // namespace

void Evaluate(Call& call, const v1::EvaluateRequest& request,
              const Send<v1::EvaluateResponse>& send) {
  const Format format = DecodeTriangularFormat(request.format());
  EvaluateOptions options;
  options.combine = request.combine();
  options.paths = request.paths();
  options.shorthand = request.shorthand();
  for (const auto& [root, polynomial] : request.conditions())
    options.conditions.emplace(root, Source{MapEntry("conditions", root), polynomial});
  options.on_case = [&](const Case& found) {
    v1::EvaluateResponse event;
    *event.mutable_finished_case() =
        Encoder(format, call.options().max_message_bytes).Encode(found);
    send(event);
  };
  if (request.session().empty()) {
    options.on_note = [&](const std::string& note) {
      v1::EvaluateResponse event;
      event.set_plan_note(note);
      send(event);
    };
  }
  ProgressSender progress(call, send);
  options.on_progress = std::bind_front(&ProgressSender::AfterPass, &progress);
  options.on_primes = std::bind_front(&ProgressSender::AfterPrimes, &progress);

  v1::EvaluateResponse last;
  *last.mutable_statistics() = Encode(Run(call, request, options));
  send(last);
}

}  // namespace belvedere::server::handlers
