#include "io/tables/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "io/tables/column_names.hpp"
#include "io/tables/keys.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

class Finder {
 public:
  Finder(const Header& header, Heading& heading, const ReadOptions& options)
      : header_(header),
        rows_(header.rows),
        heads_(header.heads),
        heading_(heading),
        options_(options) {
    if (const auto rate = options.columns.find("rate");
        rate != options.columns.end() && means(Meaning::probability, rate->second)) {
      options_.columns["qx"] = rate->second;
      note(shown(rate->second) + " is a probability of death, and is turned into a rate");
    }
  }

  Columns find() && {
    check_given_names();
    std::map<std::string, std::vector<std::size_t>> blocks;
    for (std::size_t column = 0; column < heads_.size(); ++column) {
      if (heads_[column].is_labelled() && !heads_[column].is_margin)
        blocks[heads_[column].labels()].push_back(column);
    }
    const std::vector<std::size_t> plain = find_keys(header_, options_, heading_, columns_);
    add_named(plain, Head{});
    const bool is_wide = columns_.values.empty() || !columns_.age;
    if (is_wide) {
      columns_.values.clear();
      for (const auto& [labels, block] : blocks) add_block(block);
      if (!columns_.values.empty()) check_strays();
    }
    if (columns_.values.empty()) refuse_as_empty(names_of(plain));
    std::ranges::sort(columns_.values, {}, &ValueColumn::index);
    if (!is_wide) settle_population(plain);
    if (!is_wide && !has_merged_keys()) columns_.stub = 0;
    if (!is_wide && names_of(plain).has({"cruderate"}) && !has(Measure::rate))
      note("Crude Rate is rounded and per 100,000, and is passed over");
    choose_by_further_keys(header_, options_, columns_);
    return std::move(columns_);
  }

 private:
  void note(std::string_view text) {
    columns_.notes.push_back(fmt::format("{}: {}", rows_.file().path.string(), text));
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    rows_.file().fail(rows_.line(), fmt::format("the header {} {}", shown(rows_.text()), problem));
  }

  [[noreturn]] void refuse_as_empty(const ColumnNames& names) const {
    refuse(names.has({"dx", "ex", "qx", "lx"})
               ? "is that of a life table, but has no mx, qx or lx; if it holds real deaths and "
                 "exposures, name them with [[columns]] deaths=NAME,exposure=NAME"
               : "has no deaths, exposure, rate or value; name the columns, as in [[columns]] "
                 "deaths=NAME,exposure=NAME, or give [[rows]] if it is a matrix");
  }

  void check_given_names() const {
    for (const auto& [ours, theirs] : options_.columns) {
      const auto is_theirs = [&wanted = theirs](const Head& head) {
        return same_ignoring_case(head.name, wanted);
      };
      if (try_sex(ours) || (ours == "population" && theirs == kHeadingKey) ||
          std::ranges::any_of(heads_, is_theirs))
        continue;
      refuse(fmt::format("has no column {}; correct [[columns]] {}=", shown(theirs), ours));
    }
  }

  // In our own tables a blank key means no name, and the rows of each name stand together. So it is
  // taken for a merged cell only where it follows the very first row, at another age or year.
  bool has_merged_keys() const {
    const std::vector<Rows> first = rows_below(rows_, 2);
    const auto differs = [&](const Columns::Key& key) {
      return key && first.size() == 2 && field_of(first[0], *key) != field_of(first[1], *key);
    };
    const auto is_merged = [&](const Columns::Key& key) {
      return differs(key) && field_of(first[1], *key).empty();
    };
    return (differs(columns_.age) || differs(columns_.year)) &&
           std::ranges::any_of(
               std::array{columns_.age, columns_.year, columns_.sex, columns_.population},
               is_merged);
  }

  ColumnNames names_of(const std::vector<std::size_t>& block) const {
    ColumnNames names(rows_, options_);
    for (const std::size_t column : block) names.add(column, heads_[column].name);
    return names;
  }

  bool has(Measure measure) const {
    return std::ranges::count(columns_.values, measure, &ValueColumn::held) > 0;
  }

  // The user may know the day on which a column of populations was counted.
  Measure as_held(Measure named) const {
    const Measure told = heading_.holds.value_or(named);
    return named == Measure::exposure && measure_from(told) == named ? told : named;
  }

  // A column that is just called "value" is plain data, unless the table is an office's.
  std::optional<Measure> held_as_value(const Head& head, std::size_t column) const {
    if (columns_.measure) return std::nullopt;
    const auto is_official = [](const Head& each) {
      return means(Meaning::unit, each.name) ||
             is_one_of(bare_name(each.name), {"geo", "refdate", "obsvalue"});
    };
    const bool is_plain = !head.is_labelled() && std::ranges::none_of(heads_, is_official) &&
                          (is_given(heads_[column].name, options_) ||
                           bare_name(heads_[column].name).starts_with("value"));
    return is_plain ? heading_.holds.value_or(Measure::value) : heading_.measure();
  }

  void add_named(const std::vector<std::size_t>& block, Head head) {
    head.name.clear();
    const ColumnNames names = names_of(block);
    const std::size_t before = columns_.values.size();
    const bool wants_one = heading_.holds == Measure::value && options_.columns.contains("value");
    if (!wants_one) {
      for (const auto& [column, measure] : names.measures()) {
        const bool is_life_table = measure == Measure::qx || measure == Measure::lx;
        columns_.values.push_back(
            {column, as_held(measure), head, is_life_table ? names.spelt("ex") : std::nullopt});
      }
    }
    if (const auto value = names.find("value")) {
      const bool is_alone = columns_.values.size() == before;
      columns_.values.push_back(
          {*value, is_alone ? held_as_value(head, *value) : Measure::value, head});
    }
  }

  // Columns with the same labels. If none names a measure, their names are headings.
  void add_block(const std::vector<std::size_t>& block) {
    const Head& first = heads_[block.front()];
    if (first.sex && columns_.sex) return;
    const std::size_t before = columns_.values.size();
    add_named(block, first);
    const bool has_exposure = std::any_of(
        columns_.values.begin() + before, columns_.values.end(), [](const ValueColumn& each) {
          return each.held && measure_from(*each.held) == Measure::exposure;
        });
    const bool is_named = columns_.values.size() > before;
    for (const std::size_t column : block) {
      Head head = heads_[column];
      if (is_named && !has_exposure && means(Meaning::population_count, head.name)) {
        note(shown(head.name) + " is taken for the exposure");
        columns_.values.push_back({column, as_held(Measure::exposure), head});
      }
      if (is_named || is_one_of(bare_name(head.name), {"dx", "ex", "lx"})) continue;
      const std::string_view field = first_row_.empty() ? "" : field_of(first_row_[0], column);
      if (!head.name.empty() && !is_marked_number(field) && !is_missing(field)) continue;
      Heading whole = heading_;
      whole.title += ' ' + head.name + ' ' + head.heading;
      if (block.size() > 1) head.heading = trim(head.heading + ' ' + head.name);
      columns_.values.push_back(
          {column, columns_.measure ? std::nullopt : std::optional(whole.measure()), head});
    }
  }

  // A named column of numbers that is neither a key nor a value.
  bool is_unused(std::size_t column) const {
    const Head& head = heads_[column];
    const auto is_it = [&](const Columns::Key& key) { return key == column; };
    const auto is_chosen = [&](const auto& where) {
      return bare_name(where.first) == bare_name(head.name);
    };
    return !head.name.empty() && !head.is_labelled() && !is_key_name(head.name, options_) &&
           !first_row_.empty() && is_marked_number(field_of(first_row_[0], column)) &&
           std::ranges::none_of(std::array{columns_.age, columns_.year, columns_.sex}, is_it) &&
           std::ranges::none_of(options_.where, is_chosen);
  }

  std::ptrdiff_t count_of(Sex sex) const {
    return std::ranges::count(columns_.values, sex,
                              [](const ValueColumn& each) { return each.head.sex; });
  }

  [[noreturn]] void refuse_among_sexes(std::string_view name) const {
    refuse(fmt::format(
        "has {} among the sexes; correct it, or say which it is, as with [[columns]] male=NAME",
        shown(name)));
  }

  // A slip in a label must not lose its column.
  void check_strays() {
    const auto [first, last] = std::ranges::minmax(columns_.values, {}, &ValueColumn::index);
    const auto has_sex = [](const ValueColumn& each) { return each.head.sex.has_value(); };
    const auto stray = std::ranges::find_if(columns_.values, [&](const ValueColumn& each) {
      return !has_sex(each) && !each.head.name.empty();
    });
    if (stray != columns_.values.end() && std::ranges::any_of(columns_.values, has_sex))
      refuse_among_sexes(stray->head.name);
    const bool is_on_axis = first.head.years || first.head.age;
    for (std::size_t column = 0; column < heads_.size(); ++column) {
      const std::string& name = heads_[column].name;
      if (heads_[column].is_labelled() || is_key_name(name, options_)) continue;
      const bool is_lost = is_unused(column);
      if (is_lost && count_of(Sex::female) != count_of(Sex::male)) refuse_among_sexes(name);
      if (name.empty()) {
        if (is_on_axis && column > first.index) columns_.unlabelled.push_back(column);
        continue;
      }
      const bool is_inside = column > first.index && column < last.index;
      const bool is_like_label = is_digit(name.front()) && (is_lost || column > last.index);
      if (is_on_axis && (is_inside || is_like_label)) {
        rows_.file().fail(rows_.line(),
                          fmt::format("the label {} is not {}; correct it, or [[rows]]",
                                      shown(name), first.head.years ? "a year" : "an age"));
      }
      if (is_lost) note(fmt::format("the column {} is passed over", shown(name)));
    }
  }

  // "Population" is a name in our own files, but a count in those of many statistical offices. A
  // name that is a number tells rows apart, or is the same in all of them.
  bool holds_counts(std::size_t column, bool is_needed) const {
    constexpr std::size_t kEnoughRows = 1000;
    std::set<std::string> distinct;
    std::set<std::string> places;
    std::size_t count = 0;
    for (Rows rows = rows_; count < kEnoughRows && rows.next();) {
      if (is_missing(field_of(rows, column))) continue;
      if (!is_marked_number(rows[column])) return count > 0 && is_needed;
      distinct.emplace(rows[column]);
      std::string place;
      for (const Columns::Key& key : {columns_.age, columns_.year, columns_.sex})
        place.append(key ? rows[*key] : "").append("\n");
      places.insert(place);
      ++count;
    }
    const bool is_varied = count >= 4 && 2 * distinct.size() > count;
    const bool tells_nothing =
        places.size() == count && distinct.size() > 1 && !has(Measure::exposure);
    return is_varied || tells_nothing || (count > 0 && is_needed);
  }

  void settle_population(std::vector<std::size_t> plain) {
    const auto doubtful = std::ranges::find_if(plain, [&](std::size_t column) {
      return means(Meaning::population_count, heads_[column].name) &&
             !is_given(heads_[column].name, options_);
    });
    if (doubtful == plain.end()) return;
    const std::size_t column = *doubtful;
    const bool can_serve = !has(Measure::exposure) && (has(Measure::deaths) || has(Measure::rate));
    if (!holds_counts(column, can_serve && !has(Measure::rate))) return;
    if (can_serve) columns_.values.push_back({column, as_held(Measure::exposure), {}});
    note(fmt::format(
        "the column {} holds counts, and is {}; if it holds names, give [[columns]] population={}",
        shown(heads_[column].name), can_serve ? "taken for the exposure" : "passed over",
        heads_[column].name));
    plain.erase(doubtful);
    columns_.population = names_of(plain).find("population");
  }

  const Header& header_;
  const Rows& rows_;
  const std::vector<Head>& heads_;
  std::vector<Rows> first_row_ = rows_below(rows_, 1);  // if there is one
  Heading& heading_;
  ReadOptions options_;
  Columns columns_;
};

}  // namespace

Columns find_columns(const Header& header, Heading& heading, const ReadOptions& options) {
  return Finder(header, heading, options).find();
}

}  // namespace marzipan::io
