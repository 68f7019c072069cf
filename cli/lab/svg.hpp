// Draws lines, boxes and labels into an SVG document with a white ground.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace cli {

struct Point {
  double x;
  double y;
};

class Svg {
 public:
  enum class Anchor { start, middle, end };

  // `style` is attributes to add, and is never a user's text.
  void line(std::span<const Point> points, std::string_view colour, std::string_view style = {});
  void line(Point from, Point to, std::string_view colour, std::string_view style = {});
  void box(Point corner, Point size, std::string_view colour);
  void dot(Point centre, std::string_view colour);
  // `at` is on the middle line of the text.
  void label(Point at, std::string_view text, Anchor anchor, std::string_view style = {});

  [[nodiscard]] std::string document(Point size, std::string_view title) const;

 private:
  std::string body_;
};

}  // namespace cli
