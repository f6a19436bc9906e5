#include "tests/core/support/systems.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <memory>
#include <sstream>
#include <stdexcept>

namespace belvedere::core::testing {
namespace {

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

std::optional<std::vector<std::string>> Run(std::vector<const char*> command,
                                            const std::string& script) {
  const std::unique_ptr<std::FILE, Close> input(std::tmpfile());
  const std::unique_ptr<std::FILE, Close> output(std::tmpfile());
  std::fputs(script.c_str(), input.get());
  std::fflush(input.get());
  std::fseek(input.get(), 0, SEEK_SET);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  command.push_back(nullptr);
  pid_t child = 0;
  const int error = posix_spawnp(&child, command[0], &actions, nullptr,
                                 const_cast<char* const*>(command.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return std::nullopt;
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0)
    throw std::runtime_error(std::string(command[0]) + " failed");
  std::fseek(output.get(), 0, SEEK_SET);
  std::string text;
  for (int c = 0; (c = std::fgetc(output.get())) != EOF;) text.push_back(static_cast<char>(c));
  std::istringstream stream(text);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

}  // namespace

std::optional<std::vector<std::string>> RunSingular(const std::string& script) {
  return Run({"Singular", "-q", "--no-rc", "--no-shell", "--ticks-per-sec=1000000"},
             script + "\nquit;\n");
}

std::optional<std::vector<std::string>> RunPari(const Tower& tower, const std::string& script) {
  std::ostringstream text;
  text
      << "P = " << tower.field().characteristic().ToString() << "; H = " << tower.height() << ";\n"
      << R"(V = vector(H, i, varhigher(Str("v", i))); T = vector(H); D = vector(H); X = varhigher("X");
pieces(v, n, h) = my(b = #v / n); vector(n, k, lifted(v[(k - 1) * b + 1 .. k * b], h));
lifted(v, h) = if(h == 0, if(P, Mod(v[1], P), v[1]), Mod(Polrev(pieces(v, D[h], h - 1), V[h]), T[h]));
E(v) = lifted(v, H);
flat(e, h) = if(h == 0, [simplify(e)], concat(vector(D[h], k, flat(polcoef(e, k - 1, V[h]), h - 1))));
show(e) = foreach(flat(liftall(e), H), c, print(c));
)";
  for (const Tower* level : tower.Levels()) {
    text << "h = " << level->height() << "; D[h] = " << level->level_degree()
         << "; T[h] = V[h]^D[h] + Polrev(pieces(" << PariVector(tower.field(), level->tail())
         << ", D[h], h - 1), V[h]);\n";
  }
  return Run({"gp", "-q", "-f", "-s", "4G", "-D", "nbthreads=1", "-D", "recover=0"},
             text.str() + script + "\n");
}

std::string PariVector(const Field& field, const Vector& v) {
  std::string text = "[";
  for (std::size_t i = 0; i < v.size(); ++i)
    text.append(i == 0 ? "" : ",").append(field.Get(v + i).ToString());
  return text.append("]");
}

Vector ReadVector(const Field& field, const std::vector<std::string>& words, std::size_t at,
                  std::size_t count) {
  Vector v(field, count);
  for (std::size_t i = 0; i < count; ++i) {
    std::string_view word = words.at(at + i);
    const bool negative = word.starts_with('-');
    word.remove_prefix(negative ? 1 : 0);
    const std::size_t slash = word.find('/');
    Number value = Number::FromDigits(word.substr(0, slash));
    if (slash != std::string_view::npos) value = value / Number::FromDigits(word.substr(slash + 1));
    field.Set(v + i, negative ? -value : value);
  }
  return v;
}

}  // namespace belvedere::core::testing
