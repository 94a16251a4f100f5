// The numbers that page/graduation.js draws.

#include "report/page.hpp"

namespace marzipan::report {

void write_graduations(const std::filesystem::path& path, const io::Sheets& sheets,
                       const io::Description& origin) {
  Json parts;
  for (const io::Sheet& sheet : sheets.each) {
    Json& part = parts.emplace_back(part_for(sheet.surface));
    part["details"] = parse_stored(sheet.details);
    for (const auto& [name, values] : sheet.columns) part["columns"][name] = values;
  }
  write_page(path, "Graduated mortality", {{"parts", parts}}, origin);
}

}  // namespace marzipan::report
