#include "studies.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <thread>

namespace marzipan::testing {

using namespace std::chrono_literals;

std::string long_study(int folds) {
  return fmt::format(
      "windows = [{{ ages = \"50:74\", years = \"1990:2001\" }}]\nmethods = [\"l1\", "
      "\"marcip1\"]\nfolds = {}\n",
      folds);
}

StudyFolder::StudyFolder(std::string_view settings, const std::string& input) {
  rewrite(settings, input);
}

void StudyFolder::rewrite(std::string_view settings, const std::string& input) const {
  std::ofstream(folder_ / "study.toml") << fmt::format("inputs = ['{}']\n{}", input, settings);
}

Words StudyFolder::sweep(std::string_view flags) const {
  return Words{"sweep", folder_ / "study.toml", "-o", result()} + words(flags);
}

std::string StudyFolder::exported(std::string_view flags) const {
  return run(Words{"export", result()} + words(flags)).out;
}

Words StudyFolder::tasks_done() const {
  Words names;
  std::ifstream file(journal());
  for (std::string line; std::getline(file, line);) {
    const auto record = nlohmann::json::parse(line.substr(line.find(' ') + 1), nullptr, false);
    if (record.contains("task")) names.push_back(record.at("task"));
  }
  return names;
}

void StudyFolder::await_tasks(std::size_t count) const {
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  while (tasks_done().size() < count) {
    if (std::chrono::steady_clock::now() > deadline)
      throw std::runtime_error("the journal does not grow");
    std::this_thread::sleep_for(10ms);
  }
}

std::string undisturbed_result(std::string_view settings) {
  const StudyFolder study(settings);
  const Outcome outcome = run(study.sweep());
  if (outcome.status != 0) throw std::runtime_error(outcome.err);
  return read_file(study.result());
}

}  // namespace marzipan::testing
