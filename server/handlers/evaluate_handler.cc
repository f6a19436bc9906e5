#include <mutex>
#include <string>

#include "belvedere/program.h"
#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/handlers/batch.h"
#include "server/handlers/handlers.h"
#include "server/handlers/progress.h"

namespace belvedere::server::handlers {
namespace {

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
  options.solutions = At({"solutions"}, [&] { return Decode(request.solutions()); });
  for (const auto& [root, polynomial] : request.conditions())
    options.conditions.emplace(root, Source{MapEntry("conditions", root), polynomial});

  Statistics so_far;  // Guarded by the sender's turn.
  ProgressSender progress(call, [&](const v1::Progress& work) {
    v1::EvaluateResponse event;
    *event.mutable_progress() = Encode(so_far);
    if (work.ByteSizeLong() != 0) *event.mutable_progress()->mutable_work() = work;
    send(event);
  });
  options.on_progress = [&](const Statistics& after_pass) {
    const std::unique_lock turn = progress.TakeTurn();
    so_far = after_pass;
    progress.EndStage();
  };
  options.on_case = [&](const Case& found) {
    v1::EvaluateResponse event;
    *event.mutable_finished_case() =
        Encoder(format, call.options().max_message_bytes).Encode(found);
    const std::unique_lock turn = progress.TakeTurn();
    send(event);
  };
  if (request.session().empty()) {
    options.on_note = [&](const std::string& note) {
      v1::EvaluateResponse event;
      event.set_plan_note(note);
      const std::unique_lock turn = progress.TakeTurn();
      send(event);
    };
  }

  v1::EvaluateResponse last;
  *last.mutable_statistics() = Encode(Run(call, request, options));
  send(last);
}

}  // namespace belvedere::server::handlers
