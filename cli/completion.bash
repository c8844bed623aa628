# shellcheck shell=bash
# Completion for `entente`. It reads the commands and their options from --help.

_entente() {
    local program=$1 word=$2 choices
    if ((COMP_CWORD == 1)); then
        choices=$("$program" --help | sed -nE 's/^  ([a-z]+) .*/\1/p')
    elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -nE 's/^  (-., |    )(--[a-z-]+).*/\2/p')
    else
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _entente entente
