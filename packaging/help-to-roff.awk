# Turns the --help of one command into the body of a manual page's section.

function roff(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  return "\\&" text
}

function end_block() {
  if (literal) print ".fi"
  literal = option = prose = 0
}

# It reads on to the end, or the command might find its pipe closed.
/^Other commands/ { over = 1 }
over { next }
/^ *$/ { end_block(); next }
/^Usage: / { end_block(); print ".PP\n.B " roff(substr($0, 8)); next }
/^[A-Z].*:$/ { end_block(); print ".PP\n.I " roff($0); options = $0 !~ /^(Example|Predictor)/; next }
/^  [^ ]/ && options {
  name = text = substr($0, 3)
  sub(/  .*/, "", name)
  text = substr(text, length(name) + 1)
  sub(/^ +/, "", text)
  print ".TP\n.B " roff(name)
  if (text != "") print roff(text)
  option = 1
  next
}
/^ / && option { sub(/^ +/, ""); print roff($0); next }
/^ / { if (!literal) print ".nf"; literal = 1; print roff($0); next }
{ if (!prose) { end_block(); print ".PP" } prose = 1; options = 0; print roff($0) }
END { end_block() }
