#pragma once

// Walks through the XML of a workbook's member as it is unpacked, and keeps none of it.

#include <functional>

#include "io/archives/zip.hpp"

namespace marzipan::io {

// Names have no namespace prefix.
struct XmlTag {
  std::string_view name;
  const char** attributes;  // names and values in turn

  // Empty if there is none.
  std::string_view operator[](std::string_view attribute) const;
};

struct XmlVisitor {
  std::function<void(const XmlTag&)> open;
  std::function<void(std::string_view name)> close = {};
  std::function<void(std::string_view)> text = {};
};

// Throws InputError for XML that is damaged, or that no spreadsheet would write.
void walk_xml(const Zip& zip, const std::string& member, const XmlVisitor& visitor);

}  // namespace marzipan::io
