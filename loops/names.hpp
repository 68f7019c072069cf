// The searches speak of programs and of algebra in every line, and so use those names bare.
#pragma once

#include "algebra/term.hpp"
#include "urm/graph.hpp"

namespace loops {

using namespace algebra;
using urm::Block, urm::BlockId, urm::Cell, urm::Exit, urm::Flow, urm::Move, urm::Value;
using urm::ControlGraph, urm::Loop, urm::Stretch;

}  // namespace loops
