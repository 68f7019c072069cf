#include "llfp/statements.hpp"

#include <algorithm>

namespace llfp {

std::size_t comment_length(std::string_view text) {
  constexpr std::size_t kUnknown = std::string_view::npos;
  if (text.starts_with("%{")) {
    std::size_t open = 0;
    for (std::size_t at = 0; at + 1 < text.size(); ++at) {
      if (text[at] == '%' && text[at + 1] == '{') {
        ++open;
        ++at;
      } else if (text[at] == '}' && text[at + 1] == '%') {
        ++at;
        if (--open == 0) {
          return at + 1;
        }
      }
    }
    return kUnknown;
  }
  if (text.starts_with("%%") || input::blank_length(text.substr(1)) > 0) {
    const auto* const end = std::find_if(text.begin(), text.end(),
                                         [](char each) { return each == '\n' || each == '\r'; });
    return end == text.end() ? kUnknown : static_cast<std::size_t>(end - text.begin());
  }
  // A blank can take three bytes.
  return text.size() < 4 && text.find('\n') == kUnknown ? kUnknown : 0;
}

// At least doubles what is held, so that scanning a long comment again stays linear.
bool Statements::read_more() {
  buffer_.erase(0, taken_);
  taken_ = 0;
  const std::size_t held = buffer_.size();
  if (held > limits_.declaration_bytes) {
    try {
      limits_.refuse(&input::Limits::declaration_bytes);
    } catch (const input::Error& error) {
      const Statement start{buffer_.substr(0, 4096), position_};
      throw error.at(start.place(source_.name(), start.text.find_first_not_of(" \t\r\n")));
    }
  }
  do {
    const std::string piece = source_.next();
    if (piece.empty()) {
      break;
    }
    buffer_ += piece;
  } while (buffer_.size() < 2 * held && buffer_.size() <= limits_.declaration_bytes);
  return buffer_.size() > held;
}

Statement Statements::take(std::size_t length) {
  Statement statement{buffer_.substr(taken_, length), position_};
  position_ = input::advance(position_, statement.text);
  taken_ += length;
  return statement;
}

std::optional<Statement> Statements::next() {
  std::size_t at = 0;
  do {
    const std::string_view held =
        std::string_view(buffer_).substr(taken_, limits_.declaration_bytes);
    std::size_t stop = held.find('.', at);
    while (true) {
      const std::size_t percent = held.substr(0, stop).find('%', at);
      if (percent == std::string_view::npos) {
        if (stop != std::string_view::npos) {
          return take(stop + 1);
        }
        at = held.size();
        break;
      }
      const std::size_t length = comment_length(held.substr(percent));
      if (length == std::string_view::npos) {
        at = percent;
        break;
      }
      at = percent + std::max<std::size_t>(length, 1);
      stop = stop < at ? held.find('.', at) : stop;
    }
  } while (read_more());
  if (buffer_.empty()) {
    return std::nullopt;
  }
  Statement last = take(buffer_.size());
  last.text += '\n';
  return last;
}

}  // namespace llfp
