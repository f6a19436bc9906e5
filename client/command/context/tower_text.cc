#include "client/command/context/tower_text.h"

#include <utility>

#include "client/cli/failure.h"
#include "client/cli/text_file.h"
#include "client/command/context/json_towers.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

std::string ImportedName(const std::string& path) { return cli::FileName(path) + " (as imported)"; }

// Asks the service for the towers in the text. With `cases`, a program gives the towers of its
// cases. Otherwise it comes back as it is.
std::vector<std::string> Import(Context& context, const std::string& text, const std::string& path,
                                bool cases) {
  const Arguments& arguments = context.arguments();
  const bool is_json = LooksLikeJson(text);
  v1::ImportTowersRequest request;
  request.set_text(is_json ? JsonAsText(text, arguments.field.has_value(), cli::FileName(path))
                           : text);
  request.set_field(wire::ToUtf8(arguments.field.value_or("")));
  request.set_dialect(arguments.dialect);
  // Only that mode takes the field from the text, and it leaves tower files as they are.
  request.set_cases(cases || !arguments.field);
  context.NameSource("text", is_json ? ImportedName(path) : cli::FileName(path));
  context.NameSource("field", "--field");
  const v1::ImportTowersResponse response = context.Service().ImportTowers(request);
  for (const std::string& note : response.notes()) context.Note(note);
  return {response.files().begin(), response.files().end()};
}

std::vector<std::string> KeepComponent(std::vector<std::string> files, std::uint64_t component,
                                       const std::string& path) {
  if (component == 0) return files;
  if (component > files.size()) RefuseComponent(path, files.size());
  return {std::move(files[component - 1])};
}

bool IsAsWritten(const std::string& file, const std::string& text) {
  return file == text || std::string_view(file).substr(file.find('\n') + 1) == text;
}

}  // namespace

TowerText ReadTowerText(Context& context, const std::string& path, const std::string& field,
                        Programs programs) {
  const Arguments& arguments = context.arguments();
  std::string text = context.ReadFile(path, field);
  const bool wants_cases = programs == Programs::kAsTowers ? arguments.component != 0
                           : programs == Programs::kWhole  ? ChoosesCase(arguments)
                                                           : false;
  if (!arguments.field && !wants_cases && !LooksLikeJson(text)) return {std::move(text), true};

  std::vector<std::string> files = Import(context, text, path, wants_cases);
  const bool is_as_written = files.size() == 1 && IsAsWritten(files[0], text);
  if (!is_as_written || programs != Programs::kRun)
    files = KeepComponent(std::move(files), arguments.component, path);
  if (files.size() != 1) {
    cli::Refuse(cli::FileName(path), "it has " + std::to_string(files.size()) +
                                         " triangular sets; choose one with --component N, or list "
                                         "them with `belvedere import`");
  }
  if (is_as_written) {
    context.NameSource(field, cli::FileName(path), /*added_lines=*/files[0] == text ? 0 : 1);
  } else {
    context.NameSource(field, ImportedName(path));
  }
  return {std::move(files[0]), is_as_written};
}

std::vector<std::string> ReadTowerFiles(Context& context, const std::string& path) {
  const Arguments& arguments = context.arguments();
  const std::string text = context.ReadFile(path, "text");
  if (!arguments.field && arguments.component == 0 && !LooksLikeJson(text))
    cli::WrongUsage("a field is needed: give --field F");
  return KeepComponent(Import(context, text, path, ChoosesCase(arguments)), arguments.component,
                       path);
}

std::string TowerOfProgram(Context& context, const std::string& program, const std::string& path) {
  std::vector<std::string> files = Import(context, program, path, /*cases=*/true);
  if (files.size() != 1) {
    cli::Refuse(cli::FileName(path), "the program has " + std::to_string(files.size()) +
                                         " cases; choose one with --component N");
  }
  return std::move(files[0]);
}

bool ChoosesCase(const Arguments& arguments) {
  return arguments.component > (arguments.field ? 1 : 0);
}

void RefuseComponent(const std::string& path, std::uint64_t count) {
  cli::Refuse(cli::FileName(path), "its last component is " + std::to_string(count));
}

}  // namespace belvedere::command
