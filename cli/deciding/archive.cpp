#include "cli/deciding/archive.hpp"

#include <fstream>

#include <fmt/format.h>

#include "cli/writing/output_file.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

// FNV-1a. Two machines of one name would only displace each other, since a record has the text.
std::string name_for(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char each : text) {
    hash = (hash ^ static_cast<unsigned char>(each)) * 0x100000001b3;
  }
  return fmt::format("{:016x}", hash);
}

struct Record {
  Machine machine;
  Decision decision;
  std::string reading;
  double seconds;
};

// Nothing if the file is absent, or is no record.
std::optional<Record> read_record(const fs::path& path) {
  try {
    const Json object = Json::parse(std::ifstream(path));
    Record record{{object.at("machine").get<std::string>(), object.at("line").get<std::uint64_t>()},
                  {object.at("status").get<std::string>(), {}, object.value("error", "")},
                  object.at("reading").get<std::string>(),
                  object.at("timeout").get<double>()};
    if (record.decision.status == "halted") {
      record.decision.steps = object.at("steps").get<std::string>();
    }
    return record;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace

Archive::Archive(const std::string& folder, std::string list)
    : folder_(folder), list_(std::move(list)) {
  if (std::error_code failed; !fs::create_directories(folder_, failed) && failed) {
    throw input::Error(input::Fault::unreadable, "this folder cannot be made: " + failed.message(),
                       "", {.file = folder});
  }
}

Decision Archive::decide(const Machine& machine, const urm::Conventions& conventions,
                         certify::Options options) {
  const std::string reading = conventions.language.value_or("");
  const std::string name = (folder_ / name_for(machine.text)).string();
  const double seconds = std::chrono::duration<double>(options.run.timeout.value()).count();
  const std::optional<Record> known = read_record(name + ".json");
  if (known && known->machine.text == machine.text &&
      (known->reading == reading || known->reading.empty() || reading.empty()) &&
      (known->decision.is_settled()
           ? fs::exists(name + ".llfp.zst")
           : known->decision.status == "timeout" && known->seconds >= seconds)) {
    return known->decision;
  }
  // Printing would slow the search, so a settled machine runs again for its certificate. A run is
  // repeatable, and so needs no limit then.
  Decision decision = cli::decide(machine, conventions, options);
  std::unique_lock lock(naming_);
  if (decision.is_settled()) {
    OutputFile certificate(name + ".llfp.zst", list_);
    options.run.timeout.reset();
    options.certificate = [&](std::string_view text) { certificate.write(text); };
    options.withdraw = [&] { certificate.withdraw(); };
    lock.unlock();
    decision = cli::decide(machine, conventions, options);
    lock.lock();
    if (decision.is_settled()) {
      certificate.commit();
    }
  }
  // Another process may have settled it meanwhile.
  if (decision.is_settled() ||
      (decision.status != "unreadable" && !fs::exists(name + ".llfp.zst"))) {
    Json object = decision.json(machine);
    object["reading"] = reading;
    object["timeout"] = seconds;
    OutputFile record(name + ".json", list_);
    record.write(json_line(object));
    record.commit();
  }
  return decision;
}

std::string Archive::holdouts() const {
  std::set<std::pair<std::uint64_t, std::string>> found;
  for (const fs::directory_entry& each : fs::directory_iterator(folder_)) {
    const auto record =
        each.path().extension() == ".json" ? read_record(each.path()) : std::nullopt;
    if (record && !record->decision.is_settled()) {
      found.emplace(record->machine.line, record->machine.text);
    }
  }
  std::string text;
  for (const auto& [line, machine] : found) {
    text += machine + '\n';
  }
  return text;
}

// Another process may end at the same time, so the last to write must have looked last.
void Archive::write_holdouts() {
  std::optional<std::string> written;
  for (std::string now = holdouts(); now != written; now = holdouts()) {
    OutputFile file((folder_ / "holdouts.txt").string(), std::span<const std::string>());
    file.write(now);
    file.commit();
    written = now;
  }
}

}  // namespace cli
