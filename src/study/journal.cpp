#include "study/journal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "marzipan/error.hpp"
#include "marzipan/version.hpp"

namespace marzipan::study {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr int kJournalVersion = 1;
constexpr std::string_view kExtension = ".journal";

fs::path journal_of(const fs::path& result, Portion part) {
  const std::string middle =
      part.count > 1 ? fmt::format(".part-{}-of-{}", part.index, part.count) : "";
  return fmt::format("{}{}{}", result.string(), middle, kExtension);
}

std::vector<fs::path> journals_of(const fs::path& result) {
  std::vector<fs::path> found{journal_of(result, {})};
  const std::string start = result.filename().string() + ".part-";
  for (const auto& entry :
       fs::directory_iterator(result.has_parent_path() ? result.parent_path() : ".")) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(start) && name.ends_with(kExtension)) found.push_back(entry.path());
  }
  std::sort(found.begin() + 1, found.end());
  return found;
}

[[noreturn]] void refuse(const fs::path& file, std::string_view problem) {
  throw InputError(fmt::format(
      "{} {}; choose another name after [[output]], or add [[restart]] to discard that work",
      file.string(), problem));
}

}  // namespace

void keep_rules_of_journal(const fs::path& result, Study& study) {
  for (const fs::path& file : journals_of(result)) {
    const std::vector<std::string> lines = read_lines(file).whole;
    const Json header = lines.empty() ? Json() : Json::parse(lines.front(), nullptr, false);
    if (!header.contains("settings") || header.at("settings").contains("safeguards")) continue;
    if (!study.keys.contains("safeguards")) study.settings.safeguards = Safeguards::off;
    if (!study.keys.contains("search")) study.settings.search = Search::nelder_mead;
  }
}

Journal::Journal(fs::path result, const Plan& plan, Portion part, bool restart)
    : result_(std::move(result)), plan_(plan), whole_(journal_of(result_, {})) {
  lock(whole_, part.count > 1);
  if (part.count > 1) lock(part_.emplace(journal_of(result_, part)), false);
  if (restart) {
    whole_.clear();
    for (const fs::path& file : journals_of(result_)) {
      if (file.filename() != journal_of(result_, {}).filename()) fs::remove(file);
    }
  }
  read();
  if (!read_lines(journal_of(result_, part)).whole.empty()) return;
  own().clear();  // at most a torn header
  own().append(Json{{"journal", kJournalVersion},
                    {"program_version", version()},
                    {"settings", Json::parse(plan.settings)},
                    {"input_checksum", plan.input_checksum}}
                   .dump(-1, ' ', true));
}

void Journal::lock(LineLog& log, bool shared) {
  const LineLog::Lock outcome = log.lock(shared);
  if (outcome == LineLog::Lock::refused) {
    throw InputError(fmt::format(
        "another run is writing {}; wait for it to end, or choose another name after [[output]]",
        result_.string()));
  }
  if (outcome == LineLog::Lock::unsupported && !shared) {
    notes_.emplace(
        "this file system has no locks, so a second run of this study would not be stopped from "
        "repeating its work");
  }
}

void Journal::check_header(const fs::path& file, const std::string& header) {
  const Json json = Json::parse(header, nullptr, false);
  if (!json.is_object() || !json.contains("journal"))
    refuse(file, "has lost its first line, which says what study it is of");
  if (json.at("journal") > kJournalVersion) {
    throw InputError(fmt::format(
        "{} has format version {}, and marzipan {} reads up to version {}; use a newer marzipan",
        file.string(), json.at("journal").dump(), version(), kJournalVersion));
  }
  const Json settings = Json::parse(plan_.settings);
  Json begun{{"safeguards", to_string(Safeguards::off)},
             {"search", to_string(Search::nelder_mead)}};
  begun.update(json.at("settings"));
  std::vector<std::string> keys{"scored_on", "split", "cases", "methods",
                                "weights",   "folds", "seed"};
  for (const auto& item : settings.items()) keys.push_back(item.key());
  for (const auto& item : begun.items()) keys.push_back(item.key());
  for (const std::string& key : keys) {
    if (begun.value(key, Json()) == settings.value(key, Json())) continue;
    const std::string changed = key == "cases"            ? "populations, sexes or windows"
                                : key == "folds_checksum" ? "folds"
                                                          : key;
    refuse(file, fmt::format("is of a different study: there has been a change of {}", changed));
  }
  if (json.at("input_checksum") != plan_.input_checksum)
    refuse(file, "was made from different data: an input has changed");
  if (json.at("program_version") != version()) {
    notes_.insert(fmt::format("{} was begun by marzipan {}", file.string(),
                              json.at("program_version").get<std::string>()));
  }
}

Records Journal::read() {
  Records records;
  for (const fs::path& file : journals_of(result_)) {
    const auto [lines, spoilt] = read_lines(file);
    if (lines.empty() && spoilt > 1) refuse(file, "is not a journal of marzipan's");
    if (lines.empty()) continue;
    check_header(file, lines.front());
    if (spoilt > 0)
      notes_.insert(fmt::format("{} has {} torn or damaged line{}, passed over", file.string(),
                                spoilt, spoilt == 1 ? "" : "s"));
    for (std::size_t i = 1; i < lines.size(); ++i) {
      Record record = record_from(lines[i]);
      Record& kept = records[record.task];
      if (kept.task.empty() || !kept.failures.empty()) kept = std::move(record);
    }
  }
  return records;
}

}  // namespace marzipan::study
