// The first pass of reconstruction. A shape is a type or a kind with its objects erased, so shapes
// are found by first-order unification. After it, every variable and hole has a type that is known
// but for its objects, and the second pass needs no unknown that stands for a type.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <vector>

#include "llfp/elaborate/syntax.hpp"

namespace llfp::elaborate {

struct Shape {
  enum class Form : std::uint8_t {
    unknown,  // `parts[0]` is what it has been found to be, or null.
    type,
    kind,
    family,
    arrow,   // domain, range
    lock,    // the subject's type, body
    choice,  // the subject's type, left, right
  };

  Form form;
  std::array<Shape*, 3> parts{};
  std::array<const Declaration*, 2> names{};  // The family, or the predicates.
};

// What `shape` has been found to be.
Shape* known(Shape* shape);

// Fills in the `shape` and the `classifier` of phrases, or throws TypeError.
class Shapes {
 public:
  Shapes(const Names& names, Meter& meter, std::size_t free_variables);

  // Either may be null.
  void declaration(Phrase* type, Phrase* body);
  // What is to be proved, which is a type and no kind.
  void query(Phrase& type) { classifier(type, "S·Type", false); }

 private:
  Shape* infer(Phrase& phrase, bool as_type);
  Shape* infer_form(Phrase& phrase, bool as_type);
  Shape* infer_constant(Phrase& phrase);
  Shape* infer_binder(Phrase& phrase);
  Shape* infer_apply(Phrase& phrase, bool as_type);
  Shape* infer_lock(Phrase& phrase, bool as_type);
  Shape* infer_unlock(Phrase& phrase);
  Shape* infer_unlock_all(Phrase& phrase);
  Shape* condition(Phrase& phrase, Shape* left, Shape* right);
  Shape* classifier(Phrase& phrase, const char* rule, bool may_be_kind);
  void check(Phrase& phrase, Shape* expected, const char* rule);

  Shape* make(Shape shape);
  Shape* erase(Term term);
  bool unify(Shape* a, Shape* b);
  bool occurs(const Shape* unknown, Shape* shape);
  void show(std::string& out, Shape* shape, bool bracketed);
  std::string describe(Shape* classifier);
  [[noreturn]] void refuse(const Phrase& phrase, const char* rule, const std::string& cause,
                           const std::string& expected, Shape* found);

  const Names& names_;
  Meter& meter_;
  std::deque<Shape> shapes_;
  Shape* type_ = make({Shape::Form::type});
  std::vector<Shape*> bound_;
  std::vector<Shape*> free_;
  bool circular_ = false;  // Whether an occurs check has failed.
};

}  // namespace llfp::elaborate
