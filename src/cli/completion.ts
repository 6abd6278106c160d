import { ALL_OPTIONS } from "./arguments.js";

/** For bash and zsh. Branch names are compared as text and never expanded, since they may hold `$(...)`. */
export const completionScript = (): string => `# Load with: eval "$(kinetic-merge --completion)"
if [ -n "\${ZSH_VERSION-}" ]; then autoload -Uz compinit bashcompinit; (( $+functions[compdef] )) || compinit; bashcompinit; fi
_kinetic_merge() {
  local word="\${COMP_WORDS[COMP_CWORD]}" candidate
  COMPREPLY=()
  case " \${COMP_WORDS[*]} " in *" --paths "*) case "$word" in -*) ;; *) return ;; esac ;; esac
  case "\${COMP_WORDS[COMP_CWORD-1]}" in --report | --output | --file | -F) return ;; esac
  while IFS= read -r candidate; do
    case "$candidate" in "$word"*) COMPREPLY+=("$(printf %q "$candidate")") ;; esac
  done < <(
    case "$word" in
      -*) printf '%s\\n' ${ALL_OPTIONS.join(" ")} ;;
      *) git for-each-ref --format='%(refname:short)' refs/heads refs/remotes refs/tags 2> /dev/null ;;
    esac
  )
}
complete -o default -F _kinetic_merge kinetic-merge
`;
