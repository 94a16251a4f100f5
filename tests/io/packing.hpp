// Archives and workbooks, written with no help from the readers.
#pragma once

#include <fmt/format.h>
#include <zlib.h>

#include <string>
#include <utility>
#include <vector>

namespace marzipan::testing {

using Sheet = std::vector<std::vector<std::string>>;
using Members = std::vector<std::pair<std::string, std::string>>;

inline std::string gzipped(std::string text) {
  z_stream state{};
  deflateInit2(&state, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&state, text.size()), '\0');
  state.next_in = reinterpret_cast<Bytef*>(text.data());
  state.avail_in = text.size();
  state.next_out = reinterpret_cast<Bytef*>(packed.data());
  state.avail_out = packed.size();
  deflate(&state, Z_FINISH);
  packed.resize(state.total_out);
  deflateEnd(&state);
  return packed;
}

// Each member claims its true size, unless another is given.
inline std::string zipped(const Members& members, std::size_t claimed = 0) {
  const auto bytes = [](std::size_t value, int count) {
    std::string text;
    for (int k = 0; k < count; ++k) text += static_cast<char>(k < 8 ? value >> (8 * k) : 0);
    return text;
  };
  std::string body;
  std::string directory;
  for (const auto& [name, text] : members) {
    const std::string gzip = gzipped(text);
    const std::string deflated = gzip.substr(10, gzip.size() - 18);
    const std::string crc = gzip.substr(gzip.size() - 8, 4);
    const std::string about = fmt::format(
        "{}{}{}{}{}{}{}", bytes(20, 4), bytes(8, 6), crc, bytes(deflated.size(), 4),
        bytes(claimed > 0 ? claimed : text.size(), 4), bytes(name.size(), 2), bytes(0, 2));
    directory += fmt::format("PK\1\2{}{}{}{}{}", bytes(20, 2), about, bytes(0, 10),
                             bytes(body.size(), 4), name);
    body += fmt::format("PK\3\4{}{}{}", about, name, deflated);
  }
  return fmt::format("{}{}PK\5\6{}{}{}{}{}", body, directory, bytes(0, 4), bytes(members.size(), 2),
                     bytes(members.size(), 2), bytes(directory.size(), 4), bytes(body.size(), 6));
}

inline std::string xml_of(const Sheet& sheet) {
  std::string rows;
  for (const auto& row : sheet) {
    rows += "<row>";
    for (const std::string& cell : row) {
      const bool is_number =
          !cell.empty() && cell.find_first_not_of("0123456789.") == std::string::npos;
      rows += is_number ? fmt::format("<c><v>{}</v></c>", cell)
                        : fmt::format("<c t='inlineStr'><is><t><![CDATA[{}]]></t></is></c>", cell);
    }
    rows += "</row>";
  }
  return rows;
}

// Each sheet is its name, and the XML of its rows.
inline std::string workbook(const Members& sheets, Members parts = {}) {
  std::string names;
  std::string links;
  for (const auto& [name, rows] : sheets) {
    const std::string member = fmt::format("worksheets/{}.xml", parts.size());
    names += fmt::format("<sheet name='{}' r:id='{}'/>", name, parts.size());
    links +=
        fmt::format("<Relationship Id='{}' Type='x/worksheet' Target='{}'/>", parts.size(), member);
    parts.emplace_back("xl/" + member,
                       fmt::format("<worksheet><sheetData>{}</sheetData></worksheet>", rows));
  }
  parts.emplace_back("xl/workbook.xml", "<workbook><sheets>" + names + "</sheets></workbook>");
  parts.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
  return zipped(parts);
}

}  // namespace marzipan::testing
