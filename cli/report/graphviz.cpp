#include "cli/report/graphviz.hpp"

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <memory>
#include <system_error>

#include <fmt/format.h>
#ifdef __EMSCRIPTEN__
#include <emscripten/emscripten.h>
#endif

#include "host/child.hpp"
#include "input/error.hpp"

namespace cli {
namespace {

using input::Error;
using input::Fault;

constexpr std::size_t kMostBytes = 500'000;

#ifdef __EMSCRIPTEN__

EM_JS_DEPS(graphviz, "$stringToUTF8,$UTF8ToString");

// The script that started us has Graphviz as a module of its own.
std::string run_dot(const std::string& text) {
  std::string svg(kMostBytes, '\0');
  EM_ASM(stringToUTF8(Module.layOut(UTF8ToString($0)), $1, $2), text.c_str(), svg.data(),
         int{kMostBytes});
  return svg.c_str();
}

#else

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

constexpr std::chrono::seconds kTimeToDraw{15};

File scratch_file() {
  File file(std::tmpfile(), std::fclose);
  if (!file) {
    throw Error(Fault::unreadable,
                fmt::format("there is no temporary file for Graphviz: {}", std::strerror(errno)));
  }
  return file;
}

void await_dot(std::FILE* in, std::FILE* out) {
  const File unread = scratch_file();
  std::optional<host::Child::End> end;
  try {
    end = host::Child({"dot", "-Tsvg"}, fileno(in), fileno(out), fileno(unread.get()))
              .end_within(kTimeToDraw);
  } catch (const std::system_error& error) {
    throw Error(Fault::unreadable,
                fmt::format("Graphviz's dot cannot be run: {}", error.code().message()),
                "Install Graphviz, as with: sudo apt-get install graphviz");
  }
  if (!end) {
    throw Error(Fault::limit, "Graphviz took too long to lay out the graph");
  }
  if (end->number != 0) {
    throw Error(Fault::unreadable, "Graphviz's dot failed", "Check that dot -Tsvg works.");
  }
}

std::string run_dot(const std::string& text) {
  const File in = scratch_file();
  const File out = scratch_file();
  if (std::fputs(text.c_str(), in.get()) < 0 || std::fseek(in.get(), 0, SEEK_SET) != 0) {
    throw Error(Fault::unreadable,
                fmt::format("the graph cannot be passed to Graphviz: {}", std::strerror(errno)));
  }
  await_dot(in.get(), out.get());
  std::string svg(kMostBytes, '\0');
  std::rewind(out.get());
  svg.resize(std::fread(svg.data(), 1, svg.size(), out.get()));
  return svg;
}

#endif

// Drops each stretch of `text` from `open` to `close`.
std::string without(std::string_view text, std::string_view open, std::string_view close) {
  std::string kept;
  for (std::size_t from = 0; (from = text.find(open)) != std::string_view::npos;) {
    kept += text.substr(0, from);
    const std::size_t to = text.find(close, from + open.size());
    text.remove_prefix(to == std::string_view::npos ? text.size() : to + close.size());
  }
  return kept.append(text);
}

}  // namespace

std::string svg_of(const std::string& graph) {
  std::string svg = run_dot(graph);
  if (svg.find("<svg") == std::string::npos || svg.find("</svg>") == std::string::npos) {
    throw Error(Fault::limit, "Graphviz gave no picture that fits the page");
  }
  return svg;
}

std::string lay_out(const std::string& graph) {
  const std::string svg = svg_of(graph);
  const std::size_t start = svg.find("<svg");
  // Within HTML it needs no namespaces, and the titles are only Graphviz's names for things.
  const std::string bare =
      without(without(svg.substr(start), "<!--", "-->"), "<title>", "</title>");
  return without(without(bare, " xmlns=\"", "\""), " xmlns:xlink=\"", "\"");
}

}  // namespace cli
