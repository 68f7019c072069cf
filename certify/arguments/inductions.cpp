// The part of the writer that turns an Induction into one use of `ind`. What is proved for each
// count is a conjunction, with a clause for each cut point: for all its variables, its invariants
// and the bound imply the goal.
#include "certify/arguments/writer.hpp"

namespace certify {
namespace {

using loops::Induction;

// The hypothesis of an induction about one cut point.
std::string again(const Induction& induction, std::size_t cut_point) {
  return fmt::format("again_{}_{}", induction.count->slot(), cut_point);
}

}  // namespace

// Where the induction's count is `count`.
std::vector<Writer::Clause> Writer::clauses(const Induction& induction, algebra::Term count,
                                            const Aim& aim) {
  const auto texts = [&](const Cells& terms) {
    std::vector<std::string> all;
    all.reserve(terms.size());
    for (const algebra::Term each : terms) {
      all.push_back(text_.term(each));
    }
    return all;
  };
  std::vector<Clause> all;
  for (const loops::CutPoint& point : induction.cut_points) {
    Cells premises;
    for (const loops::CutPoint::Invariant& each : point.invariants) {
      if (each.needed) {
        premises.push_back(each.test);
      }
    }
    if (induction.bound != nullptr) {
      premises.push_back(algebra::substitute(induction.bound, {{induction.count, count}}));
    }
    all.push_back({{texts(point.variables), texts(premises),
                    goal({point.instruction, point.cells},
                         induction.bound != nullptr ? aim : lasting(text_.term(count)))},
                   premises});
    count->terms->budget.charge((point.variables.size() + premises.size()) *
                                all.back().statement.proposition().size() / 8);
  }
  return all;
}

// The conjunction of clauses is a balanced tree.
std::string Writer::all_of(Clauses clauses) {
  return clauses.size() == 1 ? clauses[0].statement.proposition()
                             : "(also " + halves(clauses) + ')';
}

std::string Writer::halves(Clauses clauses) {
  const std::size_t half = clauses.size() / 2;
  return all_of(clauses.first(half)) + ' ' + all_of(clauses.subspan(half));
}

// Proves each clause, by `body` for its goal.
void Writer::introduce(Clauses clauses, const std::function<void(std::size_t)>& body,
                       std::size_t first) {
  out_.nest([&] {
    if (const std::size_t half = clauses.size() / 2; half > 0) {
      out_.put("alsoI {}", halves(clauses));
      introduce(clauses.first(half), body, first);
      introduce(clauses.subspan(half), body, first + half);
      return;
    }
    const Cells& premises = clauses[0].premises;
    clauses[0].statement.introduce(
        out_, [&](std::size_t index) { text_.suppose(premises[index], out_); });
    body(first);
    for (const algebra::Term each : premises) {
      text_.forget(each);
    }
  });
}

// Binds `again` for each clause around what `inside` writes, given `proof` of them all.
void Writer::take_apart(const Induction& induction, Clauses clauses, const std::string& proof,
                        std::size_t first, const std::function<void()>& inside) {
  const std::size_t half = clauses.size() / 2;
  out_.nest([&] {
    if (half == 0) {
      out_.put("[{}:{}]", again(induction, first), clauses[0].statement.function_type());
      return inside();
    }
    const std::string name = fmt::format("both_{}", ++names_);
    const std::string two = halves(clauses);
    out_.put("[{}:pf (also {})]", name, two);
    take_apart(induction, clauses.first(half), fmt::format("(alsoL {} {})", two, name), first, [&] {
      take_apart(induction, clauses.subspan(half), fmt::format("(alsoR {} {})", two, name),
                 first + half, inside);
    });
  });
  out_.add(half == 0 ? clauses[0].statement.as_function(proof) : proof);
}

// `{count} pf (all clauses)`.
void Writer::induct(const Induction& induction, Clauses supposed, const Aim& aim) {
  const std::vector<loops::CutPoint>& points = induction.cut_points;
  const std::string& count = text_.term(induction.count);
  out_.put("ind ([{}:nat] {})", count, all_of(supposed));
  const std::vector<Clause> base = clauses(induction, induction.count->terms->number(0), aim);
  introduce(base, [&](std::size_t index) {
    if (induction.bound == nullptr) {
      out_.put("cLasts0 {}", source({points[index].instruction, points[index].cells}));
    } else {
      out_.put("absurd {}", base[index].statement.goal());
      text_.write(induction.never_zero, out_);
    }
  });
  const auto go_round = [&](std::size_t index) {
    const loops::CutPoint& point = points[index];
    write(*point.onward, {point.instruction, point.cells},
          induction.bound != nullptr ? aim : lasting(count, true));
  };
  out_.nest([&] {
    out_.put("[{}:nat] [before:pf {}]", count, all_of(supposed));
    take_apart(induction, supposed, "before", 0,
               [&] { introduce(clauses(induction, after(induction.count), aim), go_round); });
  });
}

void Writer::enter(const loops::Arrival& arrival, const Aim& aim) {
  const Induction& induction = *arrival.induction;
  const std::vector<Clause> supposed = clauses(induction, induction.count, aim);
  const std::string& count = text_.term(induction.count);
  std::string proof = fmt::format("(loop {})", count);
  Clauses some = supposed;
  for (std::size_t which = arrival.cut_point, half = 0; (half = some.size() / 2) > 0;) {
    proof = fmt::format("({} {} {})", which < half ? "alsoL" : "alsoR", halves(some), proof);
    some = which < half ? some.first(half) : some.subspan(half);
    which -= which < half ? 0 : half;
  }
  // The induction stands outside the function, whose variables could capture the arrival's.
  out_.put("([loop:{{{0}:nat}} pf {1}] [{0}:nat] {2})", count, all_of(supposed),
           some[0].statement.as_function(proof));
  out_.nest([&] { induct(induction, supposed, aim); });
  out_.add(induction.bound == nullptr ? aim.steps : text_.term(arrival.count));
  arrive(arrival, induction.cut_points[arrival.cut_point]);
}

void Writer::repeat(const loops::Arrival& arrival) {
  out_.add(again(*arrival.induction, arrival.cut_point));
  arrive(arrival, arrival.induction->cut_points[arrival.cut_point]);
}

}  // namespace certify
