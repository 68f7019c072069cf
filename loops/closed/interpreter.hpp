// One attempt at a closed set, by abstract interpretation (Cousot and Halbwachs). The states at
// each head are sorted into classes by their gaps. Each class that is reached holds a polyhedron
// and a lattice, which grow until no way leads out of them. A polyhedron that keeps growing is
// widened: it drops the constraints that keep moving.
//
// Take `J(1,2,5) S(2) S(2) J(1,1,1)` with R1 - R2 = 9. The class of positive gaps gets 9, 7 and 5,
// and is widened to all from 1 to 9, on the lattice of odd numbers. It leads to the class of
// negative gaps, and never to 0, where the halt is.
#pragma once

#include <deque>

#include "loops/closed/guesses.hpp"
#include "loops/closed/lattice.hpp"
#include "loops/closed/set.hpp"

namespace loops::closed {

// How fine the classes are. A gap is at one of the values from 0 to those that it is tested
// against, or else below or above them all.
struct Fineness {
  Number margin = 0;         // So many more values at each end.
  Number modulus = 1;        // Remainders by this are told apart.
  bool differences = false;  // So is which of two gaps is the greater.
  unsigned patience = 2;     // How often a polyhedron may grow before it is widened.
  // If this is above 0, a polyhedron is made of Guesses with such coefficients, and is never
  // widened. The last Jump on the way to a state is then a part of its class too.
  Number steepest = 0;
};

class AbstractInterpreter {
 public:
  // `origin` is at a head of `trees`. Those two and `budget` must outlive this.
  AbstractInterpreter(const Trees& trees, const Origin& origin, const Fineness& fineness,
                      Budget& budget);

  // Follows one region. Returns false if that leads to a halt, and may throw TooHard.
  bool advance();

  [[nodiscard]] bool is_closed() const { return waiting_.empty(); }
  [[nodiscard]] Set set() const;

 private:
  // The classes of one form: by how many `steps` it has reached, or by its remainder.
  struct Sorter {
    Vector form;
    std::vector<Number> steps;
    Number modulus = 0;
  };

  struct States {
    Cone hull;
    Lattice lattice;
  };

  struct Class {
    std::uint64_t head;
    std::vector<Number> key;  // For each sorter.
    Cone forms;
    States states;
    unsigned growths = 0;
    bool waiting = false;
    std::vector<Turn> turns{};
    Guesses guesses{};
  };

  using Way = std::pair<const Stretch*, bool>;

  void add_sorters(std::uint64_t instruction, const Head& head);
  void start();
  void follow(const Head& head, const Fork& fork, States states);
  void sort(const Fork& fork, States states, std::vector<Number> key);
  void pin(States& states, const Vector& form);
  template <class Use>
  bool split_off(States& states, const Vector& form, Use use);
  void arrive(const Fork& fork, const States& states, const std::vector<Number>& key);
  bool grow_hull(Class& target, const Fork& fork, const States& states);
  bool weaken_guesses(Class& target, const Fork& fork, const States& states);
  [[nodiscard]] std::vector<Vector> bounds_of(const Class& target) const;
  void widen(Class& target, const Cone& before);
  void rebuild(Class& target);
  void follow_rounded(const Class& source);

  const Trees& trees_;
  const Origin& origin_;
  Fineness fineness_;
  Budget& budget_;
  std::map<std::uint64_t, std::vector<Sorter>> sorters_;
  std::map<std::tuple<std::uint64_t, std::vector<Number>, Way>, std::size_t> places_;
  std::deque<Class> classes_;
  std::deque<std::size_t> waiting_;
  std::vector<Turn> turns_;  // Of the region in hand.
  std::set<Way> ways_;
  Way last_way_{};
  bool halts_ = false;
};

}  // namespace loops::closed
