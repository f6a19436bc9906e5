// A function for each command: read the input, call the service, print. They throw to fail.
#pragma once

#include "belvedere/v1/service.pb.h"

namespace belvedere::command {

class Context;

// tower_commands.cc
void Calc(Context& context);
void ImportTowers(Context& context);
void Primitive(Context& context);
void Convert(Context& context);
void ShowPlan(Context& context);
void Trace(Context& context);
void Norm(Context& context);
void Charpoly(Context& context);
void Minpoly(Context& context);

// factor_commands.cc
void Factor(Context& context);
void FindSplittingField(Context& context);

// program_commands.cc
void Eval(Context& context);
void Run(Context& context);

// point_commands.cc
void Multipoint(Context& context);
void Vanishing(Context& context);
// Completes the request with the points of --field and --points, and sends it.
v1::Session CreatePointSession(Context& context, v1::CreateSessionRequest request);

// contact_commands.cc
void ContactFromCurve(Context& context);
void ContactInfo(Context& context);
void ContactForm(Context& context);
void ContactValuation(Context& context);
void ContactInitial(Context& context);
void ContactAdd(Context& context);
void ContactMul(Context& context);
void ContactPreInverse(Context& context);
void ContactDivrem(Context& context);
void ContactToPlain(Context& context);
void ContactFromPlain(Context& context);
// Completes the request with the contact tower of a file and the plan, and sends it.
v1::Session CreateContactSession(Context& context, const std::string& file,
                                 v1::CreateSessionRequest request);

// session_commands.cc
void SessionCreate(Context& context);
void SessionList(Context& context);
void SessionShow(Context& context);
void SessionDelete(Context& context);
void SessionValues(Context& context);
void SessionForget(Context& context);
void SessionExport(Context& context);
void SessionImport(Context& context);

}  // namespace belvedere::command
