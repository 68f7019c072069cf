# Bash completion for urm-spec and urm-verify. Commands, options and choices are read from the
# program's own --help, so they cannot fall out of step with it.

_urm_spec() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local program=${COMP_WORDS[0]/#\~\//$HOME/} help commands words=
  help=$("$program" --help 2>/dev/null) || return
  commands=$(sed -n '/^Other commands/,$ s/^  urm-spec \([a-z]*\) .*/\1/p' <<<"$help")
  if [ "$COMP_CWORD" -gt 1 ] && grep -qxF -e "${COMP_WORDS[1]}" <<<"$commands"; then
    help=$("$program" "${COMP_WORDS[1]}" --help)
  fi
  if [[ $previous == --predictor* ]]; then
    words=$("$program" --help | sed -n '/^Predictors/,/^$/ s/^  //p')
  elif [[ $previous =~ ^--[a-z-]+$ ]]; then
    words=$(sed -n "s/^  $previous \([a-z0-9-]*|[a-z0-9|-]*\).*/\1/p" <<<"$help" | tr '|' ' ')
  fi
  if [[ -z $words && $current == -* ]]; then
    words=$(sed -n 's/^  \(-[a-z], *\)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  # The first word is a command or a program. Elsewhere bash offers files if nothing else fits.
  if [[ $COMP_CWORD -eq 1 && -z $words ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$current"; compgen -f -- "$current")
  fi
}

complete -o default -F _urm_spec urm-spec urm-verify
