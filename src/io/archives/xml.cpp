#include "io/archives/xml.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <exception>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

class Walk {
 public:
  Walk(const Zip& zip, const std::string& member, const XmlVisitor& visitor)
      : zip_(zip),
        member_(member),
        visitor_(visitor),
        parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(),
                               [](void* self, const char* name, const char** attributes) {
                                 guarded(self, [&](Walk& walk) {
                                   constexpr int kDeepest = 100;
                                   if (++walk.depth_ > kDeepest)
                                     walk.fail("its tags are nested too deep");
                                   walk.visitor_.open({local_name(name), attributes});
                                 });
                               });
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
      guarded(self, [&](Walk& walk) {
        --walk.depth_;
        if (walk.visitor_.close) walk.visitor_.close(local_name(name));
      });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guarded(self, [&](Walk& walk) {
        if (walk.visitor_.text) walk.visitor_.text({text, static_cast<std::size_t>(size)});
      });
    });
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* self, const char*, const char*, const char*, int) {
          guarded(self, [](Walk& walk) { walk.fail("it declares a document type"); });
        });
  }

  // Expat keeps a tag until it ends, so one that never does must be stopped.
  void feed(std::string_view bytes, bool is_last) {
    unseen_ += bytes.size();
    const auto status =
        XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()), is_last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
    if (unseen_ > 4 * kLongestLine) fail("one of its tags is over 4 MiB long");
  }

 private:
  // An exception must not pass through Expat.
  static void guarded(void* self, const auto& work) {
    Walk& walk = *static_cast<Walk*>(self);
    walk.unseen_ = 0;
    if (walk.failure_) return;
    try {
      work(walk);
    } catch (...) {
      walk.failure_ = std::current_exception();
      XML_StopParser(walk.parser_.get(), XML_FALSE);
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    zip_.file().fail(
        fmt::format("the workbook's part {} is damaged ({}); save it again, or the sheet as CSV",
                    shown(member_), cause));
  }

  const Zip& zip_;
  const std::string& member_;
  const XmlVisitor& visitor_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::exception_ptr failure_;
  int depth_ = 0;
  std::size_t unseen_ = 0;  // bytes since the visitor last heard anything
};

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** each = attributes; *each != nullptr; each += 2) {
    if (local_name(each[0]) == attribute) return each[1];
  }
  return {};
}

void walk_xml(const Zip& zip, const std::string& member, const XmlVisitor& visitor) {
  Walk walk(zip, member, visitor);
  zip.stream(member)([&](std::string_view bytes) { walk.feed(bytes, false); });
  walk.feed("", true);
}

}  // namespace marzipan::io
