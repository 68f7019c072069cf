// urm-spec mark: holds each student's submission to an exercise, and writes the gradebook's rows.
#include <fmt/format.h>

#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/exercises/feedback.hpp"
#include "cli/running/progress.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/writing/numbers.hpp"
#include "cli/writing/output_file.hpp"
#include "host/tasks.hpp"
#include "input/unicode.hpp"
#include "urm/observer.hpp"

namespace cli {
namespace {

class MarkCommand final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Mark a class's submissions to an exercise, for a gradebook.";
  }

  void declare(Arguments& arguments) override {
    arguments.positional("EXERCISE", "the model solution, with .task, .points and .expect lines",
                         exercise_);
    arguments.positional("SUBMISSIONS", "a folder with a file or a folder for each student",
                         submissions_);
    arguments.option(
        "--format", "csv|json|moodle|gradescope", "how to give the marks (default csv)",
        [this](const std::string& word) {
          format_ = static_cast<Book>(read_choice(word, {"csv", "json", "moodle", "gradescope"}));
        });
    arguments.option("-o,--output", "FILE", "write them there, whole or not at all",
                     [this](const std::string& word) { output_ = word; });
    arguments.option("--feedback", "FOLDER", "write a page for each student there",
                     [this](const std::string& word) { feedback_ = word; });
    arguments.option(
        "--threads", "N", "the cases to run at once (default: one a core)",
        [this](const std::string& word) { marking_.run.threads = read_threads(word); });
    declare_stops(arguments, marking_.run);
    arguments.examples(
        "A formula passes only if it is proved for all inputs. Where it is neither proved\n"
        "nor refuted, the points are left for you to decide. With gradescope, SUBMISSIONS\n"
        "is the folder of one student.\n\n"
        "Examples:\n"
        "  urm-spec mark multiply.urm class/ -o marks.csv --feedback feedback/\n"
        "  urm-spec mark multiply.urm downloads/ --format moodle -o worksheet.csv\n\n"
        "Exit codes: 0 everyone has a row, 1 someone has none, 2 bad usage or exercise.");
  }

  int execute(const input::Limits& limits) override {
    marking_.run.limits = limits;
    Teachers read = read_exercise(open_named(exercise_, limits), nullptr, marking_.run);
    warn(read.warnings);
    const Exercise exercise(read.handout);
    marking_.model = std::move(read.model);
    if (marking_.model) {
      tell(marking_.model->text());
    }
    own_ = read.used;
    own_.push_back(exercise_);
    const std::vector<std::string> sources = own_;
    own_.insert(own_.end(), {output_.value_or(""), feedback_.value_or("")});
    const std::vector<std::filesystem::path> entries = students();
    std::optional<OutputFile> file;
    if (output_) {
      look_at_ending(
          *output_,
          format_ == Book::json || format_ == Book::gradescope ? Content::json : Content::csv,
          "--format chooses what is written.");
      file.emplace(*output_, sources);
    }
    make_feedback_folder();

    std::vector<Submission> submissions(entries.size());
    const std::vector<Sheet> sheets = mark_all(exercise, entries, submissions);
    const Gradebook book{exercise, submissions, sheets};
    std::vector<std::string> left_out;
    const std::string text = format_ == Book::csv      ? book.csv()
                             : format_ == Book::json   ? book.json()
                             : format_ == Book::moodle ? book.moodle(left_out)
                                                       : book.gradescope();
    if (file) {
      file->write(text);
      file->commit();
    } else {
      print(text);
      flush();
    }
    for (const std::string& each : left_out) {
      warn(
          each + " has no row, since its name is not of the form NAME_NUMBER_assignsubmission_file",
          "");
    }
    write_feedback(book, sources);
    tell(book.summary() +
         (output_ ? fmt::format("\nThe marks are in {}.", input::printable(*output_)) : "") +
         (feedback_ ? fmt::format("\nThe feedback is in {}.", input::printable(*feedback_)) : ""));
    return left_out.empty() ? kSuccess : kRejected;
  }

 private:
  enum class Book { csv, json, moodle, gradescope };

  [[nodiscard]] std::vector<std::filesystem::path> students() const {
    namespace fs = std::filesystem;
    std::error_code failed;
    if (format_ != Book::gradescope || !fs::is_directory(submissions_, failed)) {
      return students_in(submissions_, own_);
    }
    const std::vector<fs::path> entries = fs::is_empty(submissions_, failed)
                                              ? std::vector<fs::path>()
                                              : students_in(submissions_, own_);
    if (entries.size() > 1 && std::ranges::all_of(entries, [&](const fs::path& each) {
          return fs::is_directory(each, failed);
        })) {
      throw input::Error(
          input::Fault::unreadable,
          "--format gradescope is for one student, and this has a folder for each of several",
          "Give one student's folder, or use --format csv.", {.file = submissions_});
    }
    return {fs::canonical(submissions_, failed)};
  }

  void make_feedback_folder() const {
    std::error_code failed;
    if (feedback_ && std::filesystem::equivalent(*feedback_, submissions_, failed)) {
      throw input::Error(input::Fault::unreadable, "the feedback would lie among the submissions",
                         "Give --feedback another folder.");
    }
    if (feedback_ && !std::filesystem::create_directories(*feedback_, failed) && failed) {
      throw input::Error(input::Fault::unreadable,
                         "this folder cannot be made: " + failed.message(), "",
                         {.file = *feedback_});
    }
  }

  std::vector<Sheet> mark_all(const Exercise& exercise,
                              std::span<const std::filesystem::path> entries,
                              std::vector<Submission>& submissions) {
    const input::Limits& limits = marking_.run.limits;
    std::vector<Sheet> sheets(entries.size());
    std::vector<urm::Listing> listings(entries.size());
    urm::with_threads(marking_.run.threads, [&] {
      host::for_each_index(entries.size(), [&](std::size_t at) {
        Submission& each = submissions[at] = read_submission(entries[at], exercise, own_, limits);
        try {
          if (each.fault.empty()) {
            sheets[at].marks =
                marks_for(exercise, marking_.model, listings[at] = each.attempt.listing, limits);
          }
        } catch (const input::Error& error) {
          each.fault = fmt::format("It does not take the exercise's inputs: {}.", error.cause());
        }
      });
    });
    ProgressLine line;
    marking_.progress = [&](std::size_t done, std::size_t all) {
      line.show(fmt::format("Marked {} of {}.", friendly(done), counted(all, "case")));
    };
    settle_marks(sheets, listings, marking_);
    return sheets;
  }

  // Two names may differ only in their case, or past the length that a file's name may have.
  void write_feedback(const Gradebook& book, std::span<const std::string> sources) const {
    constexpr std::size_t kLongestName = 200;
    std::set<std::string> taken;
    for (std::size_t at = 0; feedback_ && at < book.submissions.size(); ++at) {
      const std::string stem = book.submissions[at].student.substr(0, kLongestName);
      std::string name = stem;
      for (int count = 2; !taken.insert(input::lowered(name)).second; ++count) {
        name = fmt::format("{}-{}", stem, count);
      }
      OutputFile page((std::filesystem::path(*feedback_) / (name + ".html")).string(), sources);
      page.write(
          feedback_page(book.exercise, book.submissions[at], book.sheets[at], marking_.run.limits));
      page.commit();
    }
  }

  std::string exercise_;
  std::string submissions_;
  Book format_ = Book::csv;
  std::optional<std::string> output_;
  std::optional<std::string> feedback_;
  std::vector<std::string> own_;  // The teacher's files.
  Marking marking_;
};

}  // namespace

std::unique_ptr<Command> mark_command() {
  return std::make_unique<MarkCommand>();
}

}  // namespace cli
